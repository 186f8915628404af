using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Checking;

/// <summary>A run broke a rule that must always hold. This is a fault in the tool, never in the scenario.</summary>
internal sealed class ViolationException(string message) : Exception(message)
{
    public static ViolationException At(int run, Timeline timeline, int period, string subject, string rule) =>
        new($"The checker stopped the study in run {run}, {timeline.Describe(period)}, at {subject}: {rule}.");
}
