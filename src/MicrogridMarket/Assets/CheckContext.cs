using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>What a checker's rule knows beside its asset's keys.</summary>
public sealed class CheckContext
{
    internal CheckContext(Timeline timeline, double tolerance = Rounding.Tolerance)
    {
        Timeline = timeline;
        Tolerance = tolerance;
    }

    /// <summary>The study's periods.</summary>
    public Timeline Timeline { get; }

    /// <summary>The MW or MWh by which a limit may be passed.</summary>
    internal double Tolerance { get; }
}
