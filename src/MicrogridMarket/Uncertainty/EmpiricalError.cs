using MathNet.Numerics.Distributions;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// Adds a whole past day's errors to each day's forecast. That keeps their pattern by clock time, their dependence
/// within the day, and their bias. One score a day picks the past day.
/// </summary>
public sealed record EmpiricalError : ErrorModel
{
    [Key(
        "Past errors: a file of forecasts and outcomes, or a list of days, "
            + "each a list of outcome less forecast from midnight."
    )]
    public required PastErrors History { get; init; }

    internal override Func<double, double> Outcome(Timeline timeline, int period, double forecast)
    {
        var days = History.Days;
        var clock = (int)timeline.Starts[period].TimeOfDay.TotalMinutes / timeline.StepMinutes;
        return score => forecast + days[Math.Min(days.Length - 1, (int)(Normal.CDF(0, 1, score) * days.Length))][clock];
    }

    internal override double LagCorrelation(Timeline timeline, int period) =>
        timeline.StartsDay(period) ? Autocorrelation : 1;
}

/// <summary>Outcome less forecast on past days, by period from midnight.</summary>
public sealed class PastErrors(IEnumerable<double[]> days)
{
    /// <summary>From the lowest mean error to the highest, so that like scores pick like days.</summary>
    internal double[][] Days { get; } = [.. days.OrderBy(day => day.Sum())];
}
