using MicrogridMarket.Solving;

namespace MicrogridMarket.Scenarios;

/// <summary>How exactly plans are solved: the scenario's <c>solver</c> key.</summary>
public sealed record SolverSettings : ScenarioPart
{
    // A proven gap may pass the one that was asked for by this much, for rounding.
    private const double GapTolerance = 1e-7;

    [Key("The relative gap between a plan's cost and the proven bound at which the solver stops.", Min = 0, Max = 1)]
    public double Gap { get; init; } = 1e-4;

    [Key(
        "The most branch-and-bound nodes in one search. At the limit the best plan so far stands, "
            + "with a warning that gives its gap. With no plan yet, the search goes on to its first.",
        Min = 1,
        Max = int.MaxValue
    )]
    public int NodeLimit { get; init; } = 5000;

    /// <summary>False leaves each search to the solver's own defaults, which the benchmarks compare with.</summary>
    internal bool IsTuned { get; init; } = true;

    internal SearchLimits Limits => new(Gap, NodeLimit, IsTuned);

    /// <summary>What to tell the user if a proven gap is wider than the one asked for; otherwise null.</summary>
    internal string? WarningFor(string subject, double gap)
    {
        const string Advice =
            "a higher solver.node_limit may close it, unless a limit in the scenario is of extreme size";
        return gap <= Gap + GapTolerance
            ? null
            : FormattableString.Invariant(
                $"{subject} is proven only to a gap of {gap:0.#e+0}, not {Gap:0.#e+0}; {Advice}."
            );
    }
}
