using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// Announces prices and combines the proposals that come back, until no microgrid gains much by proposing again.
/// </summary>
/// <param name="setup">The market.</param>
/// <param name="day">From 0.</param>
/// <param name="planners">The microgrids.</param>
/// <param name="firstRadius">How far the second prices of a stage may lie from its first.</param>
internal sealed class ColumnGeneration(MarketSetup setup, int day, IReadOnlyList<IPlanner> planners, double firstRadius)
{
    // The relative gaps at which a stage ends. The relaxed stage only has to guide the commitment.
    private const double RelaxedTolerance = 2e-3;
    private const double CommittedTolerance = 1e-3;

    // A proposal that gains less than this share of the turnover adds no column.
    private const double NegligibleGain = 1e-9;

    // This much money keeps the turnover above 0.
    private const double MinTurnover = 1e-3;

    private readonly Horizon horizon = setup.WindowOf(day);

    /// <summary>How often prices have been announced, over all stages.</summary>
    public int Rounds { get; private set; }

    /// <summary>Runs one stage of rounds.</summary>
    /// <param name="firstPrices">The first prices to announce.</param>
    /// <param name="committed">
    /// The microgrids' proposals with an integer commitment. It is empty in the relaxed stage.
    /// </param>
    /// <param name="costToBeat">The stage ends early once it is proven to cost more than this.</param>
    public async Task<ColumnGenerationResult> Run(Prices firstPrices, Proposal[] committed, double costToBeat)
    {
        using var master = new RestrictedMaster(setup, horizon, planners.Count);
        var box = new BoxStep(firstPrices, firstRadius, setup.Market);
        master.AddColumns(committed, gainOf: _ => committed.Length);
        master.AddColumns(await Announce(firstPrices), gainOf: _ => 1);

        // A look-ahead has more prices to find, and only those of its first day are kept. So it gets more rounds, and a
        // wider gap.
        var daysSeen = (double)horizon.Count / setup.Timeline.Days[day].Count;
        var tolerance = daysSeen * (committed.Length > 0 ? CommittedTolerance : daysSeen * RelaxedTolerance);
        var lowerBound = double.NegativeInfinity;
        for (var round = 2; ; round++)
        {
            // The last solution must be feasible, so no box may hold it back.
            var isLast = round >= daysSeen * setup.Market.PredispatchRounds;
            var solution = master.Solve(isLast ? BoxStep.Unbounded(firstPrices, setup.Market) : box);
            var proposals = await Announce(solution.Prices);
            double NetCost(Proposal proposal) => proposal.NetCost(solution.Prices, horizon.Hours);
            double[] gains =
            [
                .. solution.Proposals.Zip(proposals, (current, best) => NetCost(current) - NetCost(best)),
            ];

            // Eq. (D4): by duality, no feasible dispatch costs less than this solution less those gains.
            var lagrangianBound = solution.Cost - gains.Sum();
            var improvesBound = lagrangianBound > lowerBound;
            lowerBound = Math.Max(lowerBound, lagrangianBound);
            var turnover = Turnover(solution);
            var hasConverged = solution.IsFeasible && solution.Cost - lowerBound <= tolerance * turnover;
            if (hasConverged || isLast || lowerBound > costToBeat)
            {
                return new ColumnGenerationResult(solution, lowerBound, turnover, hasConverged);
            }

            var isOptimalWithinBox = gains.Sum() <= tolerance * turnover;
            if (improvesBound || isOptimalWithinBox)
            {
                box.MoveTo(solution.Prices);
            }

            master.AddColumns(proposals, i => gains[i] - (NegligibleGain * turnover));
        }
    }

    /// <summary>The size of the day's costs, which the system cost itself would hide if sales cancel them.</summary>
    private static double Turnover(MasterSolution solution) =>
        Math.Max(Math.Abs(solution.Cost), solution.Proposals.Sum(proposal => Math.Abs(proposal.Cost))) + MinTurnover;

    private Task<Proposal[]> Announce(Prices prices)
    {
        Rounds++;
        return Task.WhenAll(planners.Select(planner => planner.Propose(day, prices)));
    }
}

/// <summary>Where a stage of column generation ended.</summary>
/// <param name="Master">The indicative positions and prices.</param>
/// <param name="LowerBound">A proven least system cost.</param>
/// <param name="Turnover">The size of the costs, for relative gaps.</param>
/// <param name="HasConverged">False if it ran out of rounds.</param>
internal sealed record ColumnGenerationResult(
    MasterSolution Master,
    double LowerBound,
    double Turnover,
    bool HasConverged
)
{
    /// <summary>The relative gap between its cost and a lower bound.</summary>
    public double GapTo(double bound) => Math.Max(0, Master.Cost - bound) / Turnover;
}
