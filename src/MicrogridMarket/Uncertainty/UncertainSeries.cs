using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>A series that may turn out otherwise than its forecast.</summary>
public sealed record UncertainSeries : ScenarioPart
{
    [Key("What plans expect.", Shorthand = true)]
    public required Series Forecast { get; init; }

    [Key("What really happened. Run 0 replays it; so do the later runs, if there is no `error`.")]
    public Series? Actual { get; init; }

    [Key("How outcomes scatter around the forecast. Runs sample it.")]
    public ErrorModel? Error { get; init; }

    internal bool VariesByRun => Error is not null;

    /// <summary>The same value in every period, known in advance.</summary>
    public static implicit operator UncertainSeries(double constant) => new() { Forecast = constant };

    /// <summary>A value for each period, or for each period of a day that repeats, known in advance.</summary>
    public static implicit operator UncertainSeries(double[] values) => new() { Forecast = values };

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Error?.RuleBrokenBy(Forecast) is { } rule)
        {
            yield return new("forecast", rule);
        }
    }
}
