using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>
/// A strategy that starts from the deterministic plan, and improves it step by step in rehearsals of the market. Half
/// of the rehearsals suggest each revision, and the other half judge it.
/// </summary>
internal interface IRehearsing
{
    /// <summary>The name of each step, as the results give it.</summary>
    IReadOnlyList<string> Steps { get; }

    /// <summary>How many rehearsals it wants, in a study whose assets times periods come to the given size.</summary>
    int CountFor(long size);

    /// <summary>A plan to try, or null if the step has none.</summary>
    Plan? Revise(MarketSetup setup, Microgrid microgrid, RevisionRequest request);

    /// <summary>
    /// Whether a step's plan is to be kept, from the profits with it and without it on the same draws.
    /// </summary>
    bool Prefers(int step, double[] revised, double[] current);

    /// <summary>The final plan, with the figures that its rehearsals gave.</summary>
    Plan Conclude(Plan plan, Rehearsal rehearsal, IReadOnlyList<int> keptSteps);
}

/// <param name="Step">An index into <see cref="IRehearsing.Steps"/>.</param>
/// <param name="First">The deterministic plan, with each day's outlook.</param>
/// <param name="Current">The best plan so far.</param>
/// <param name="Rehearsal">The first rehearsals of that plan.</param>
/// <param name="HasNeighbours">Whether the market has other microgrids.</param>
internal sealed record RevisionRequest(int Step, Plan First, Plan Current, Rehearsal Rehearsal, bool HasNeighbours);

/// <param name="Plan">It is null if the step has nothing to try.</param>
internal sealed record Revision(Plan? Plan);
