namespace MicrogridMarket.Scenarios;

/// <summary>How the runs' random numbers relate.</summary>
public enum Sampling
{
    /// <summary>Each run has its own.</summary>
    Independent,

    /// <summary>Each odd run has the mirror image of the run before it.</summary>
    Antithetic,
}

/// <summary>The runs: the scenario's <c>monte_carlo</c> key.</summary>
public sealed record MonteCarloSettings : ScenarioPart
{
    internal const int MaxRuns = 10_000_000;
    private const int DefaultRunsWithPrecision = 100_000;

    [Key(
        "The number of runs; with `precision`, the most.",
        Min = 1,
        Max = MaxRuns,
        Default = "1, or 100000 with `precision`"
    )]
    public int Runs
    {
        get =>
            field > 0 ? field
            : Precision is null ? 1
            : DefaultRunsWithPrecision;
        init;
    }

    [Key(
        "Stops at the first run, from the 30th (or the 30th antithetic pair) on, at which every microgrid's 95 "
            + "% interval for its mean profit is no wider than this, from end to end.",
        Min = 0,
        AboveMin = true
    )]
    public double? Precision { get; init; }

    [Key("Fixes every random draw.", Min = long.MinValue, Max = long.MaxValue)]
    public long Seed { get; init; } = 1;

    [Key(
        "`antithetic`: each odd run mirrors the errors of the run before it, so a mean needs fewer runs. "
            + "The runs must be an even number.",
        Default = "`independent`"
    )]
    public Sampling? Sampling { get; init; }

    internal bool IsAntithetic => Sampling == Scenarios.Sampling.Antithetic;

    public override IEnumerable<KeyProblem> Validate()
    {
        if (IsAntithetic && Runs > 1 && int.IsOddInteger(Runs))
        {
            yield return new("runs", "must be even, since antithetic sampling takes the runs in pairs");
        }
    }

    /// <summary>The planners' own draws have another seed, since they must tell them nothing of the runs.</summary>
    internal RandomSeed SeedFor(bool isForPlanning) => isForPlanning ? ~Seed : new RandomSeed(Seed, IsAntithetic);
}
