namespace MicrogridMarket.Scenarios;

internal sealed record MonteCarloSettings : ScenarioPart
{
    public const int MostRuns = 10_000_000;

    [Key("The number of runs.", Min = 1, Max = MostRuns)]
    public int Runs { get; init; } = 1;

    [Key("Fixes every random draw.", Min = long.MinValue, Max = long.MaxValue)]
    public long Seed { get; init; } = 1;
}
