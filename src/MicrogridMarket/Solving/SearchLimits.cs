namespace MicrogridMarket.Solving;

/// <summary>When a branch-and-bound search stops.</summary>
/// <param name="Gap">The relative gap between the best solution and the proven bound that is good enough.</param>
/// <param name="NodeLimit">The most nodes in one search.</param>
/// <param name="IsTuned">
/// False leaves the search to the solver's own defaults, which the benchmarks compare with.
/// </param>
internal sealed record SearchLimits(double Gap, int NodeLimit, bool IsTuned)
{
    /// <summary>With false, each convex term is taken to equal the tangents that it has.</summary>
    public bool RefinesTangents { get; init; } = true;
}
