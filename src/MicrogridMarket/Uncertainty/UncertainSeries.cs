using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

internal sealed record UncertainSeries : ScenarioPart
{
    [Key("What plans expect.", Shorthand = true)]
    public required Series Forecast { get; init; }

    [Key("What really happened. Run 0 replays it; so do the later runs, if there is no `error`.")]
    public Series? Actual { get; init; }

    [Key("How outcomes scatter around the forecast. Runs sample it.")]
    public ErrorModel? Error { get; init; }

    public bool VariesByRun => Error is not null;

    public static implicit operator UncertainSeries(double constant) => new() { Forecast = constant };

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Error?.RuleBrokenBy(Forecast) is { } rule)
        {
            yield return new("forecast", rule);
        }
    }
}
