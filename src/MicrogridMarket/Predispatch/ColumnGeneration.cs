using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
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

    // The network is linearised again until the dispatch moves no voltage by more than this many per unit, but at most
    // so often in a stage. A newly broken limit is always taken in.
    private const double SettledVoltage = 5e-4;
    private const int MaxLinearisations = 4;

    // Before a stage converges, it is looked at in this round and each time the rounds double, for larger moves.
    private const int FirstLook = 8;
    private const double FarVoltage = 1e-2;

    private readonly Horizon horizon = setup.WindowOf(day);

    /// <summary>How often prices have been announced, over all stages.</summary>
    public int Rounds { get; private set; }

    /// <summary>Runs one stage of rounds.</summary>
    /// <param name="firstPrices">The first prices to announce.</param>
    /// <param name="network">By period, what is believed of the network. It is null without one.</param>
    /// <param name="committed">
    /// The microgrids' proposals with an integer commitment. It is empty in the relaxed stage.
    /// </param>
    /// <param name="costToBeat">The stage ends early once it is proven to cost more than this.</param>
    public async Task<ColumnGenerationResult> Run(
        Prices firstPrices,
        NetworkEstimate[]? network,
        Proposal[] committed,
        double costToBeat
    )
    {
        var master = new RestrictedMaster(setup, horizon, planners.Count, network);
        try
        {
            master.AddColumns(committed, gainOf: _ => committed.Length);
            master.AddColumns(await Announce(master.FirstPrices(firstPrices)), gainOf: _ => 1);
            var stage = new Stage(committed.Length > 0, costToBeat) { Network = network };
            while (true)
            {
                var (result, isFinal) = await Converge(master, master.FirstPrices(firstPrices), stage);
                if (isFinal)
                {
                    return result;
                }

                using var earlier = master;
                stage.Network = result.Network;
                firstPrices = result.Master.Prices.AtSlack;
                master = new RestrictedMaster(setup, horizon, planners.Count, result.Network);
                master.AddColumnsOf(earlier);
            }
        }
        finally
        {
            master.Dispose();
        }
    }

    /// <summary>Runs rounds with one master, until the stage ends or the network must be linearised again.</summary>
    private async Task<(ColumnGenerationResult Result, bool IsFinal)> Converge(
        RestrictedMaster master,
        MasterPrices firstPrices,
        Stage stage
    )
    {
        var box = new BoxStep(firstPrices, firstRadius, setup);

        // A look-ahead has more prices to find, and only those of its first day are kept. So it gets more rounds, and a
        // wider gap.
        var daysSeen = (double)horizon.Count / setup.Timeline.Days[day].Count;
        var tolerance = daysSeen * (stage.IsCommitted ? CommittedTolerance : daysSeen * RelaxedTolerance);
        var lowerBound = double.NegativeInfinity;
        while (true)
        {
            var round = ++stage.Rounds;

            // The last solution must be feasible, so no box may hold it back.
            var isLast = round >= daysSeen * setup.Market.PredispatchRounds;
            var solution = master.Solve(isLast ? BoxStep.Unbounded(firstPrices, setup) : box);
            var proposals = await Announce(solution.Prices);
            double NetCost(Proposal proposal, int i) => proposal.NetCost(solution.Prices.Of(i), horizon.Hours);
            double[] gains = [.. proposals.Select((best, i) => NetCost(solution.Proposals[i], i) - NetCost(best, i))];

            // Eq. (D4): by duality, no feasible dispatch costs less than this solution less those gains.
            var lagrangianBound = solution.Cost - gains.Sum();
            var improvesBound = lagrangianBound > lowerBound;
            lowerBound = Math.Max(lowerBound, lagrangianBound);
            var turnover = Turnover(solution);
            var hasConverged = solution.IsFeasible && solution.Cost - lowerBound <= tolerance * turnover;
            var mustEnd = isLast || lowerBound > stage.CostToBeat;
            var isLook = round >= FirstLook && int.IsPow2(round);
            var next = hasConverged || mustEnd || isLook ? master.NextEstimates(solution) : null;
            var hasMoved = !mustEnd && next is not null && HasMoved(stage, next, hasConverged);
            if (hasConverged || mustEnd || hasMoved)
            {
                return (
                    new ColumnGenerationResult(solution, lowerBound, turnover, hasConverged) { Network = next },
                    !hasMoved
                );
            }

            var isOptimalWithinBox = gains.Sum() <= tolerance * turnover;
            if (improvesBound || isOptimalWithinBox)
            {
                box.MoveTo(solution.Prices);
            }

            master.AddColumns(proposals, i => gains[i] - (NegligibleGain * turnover));
        }
    }

    private static bool HasMoved(Stage stage, NetworkEstimate[] next, bool hasConverged)
    {
        var voltageChange =
            !hasConverged ? FarVoltage
            : ++stage.Convergences <= MaxLinearisations ? SettledVoltage
            : double.PositiveInfinity;
        return !stage.Network!.Zip(next).All(pair => pair.First.IsNear(pair.Second, voltageChange));
    }

    /// <summary>The size of the day's costs, which the system cost itself would hide if sales cancel them.</summary>
    private static double Turnover(MasterSolution solution) =>
        Math.Max(Math.Abs(solution.Cost), solution.Proposals.Sum(proposal => Math.Abs(proposal.Cost))) + MinTurnover;

    private Task<Proposal[]> Announce(MasterPrices prices)
    {
        Rounds++;
        return Task.WhenAll(planners.Select((planner, i) => planner.Propose(day, prices.Of(i))));
    }

    private sealed record Stage(bool IsCommitted, double CostToBeat)
    {
        /// <summary>Its first prices are announced before there is a master to solve.</summary>
        public int Rounds { get; set; } = 1;

        public int Convergences { get; set; }

        public NetworkEstimate[]? Network { get; set; }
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
    /// <summary>By period, the network around those positions. It is null without one.</summary>
    public NetworkEstimate[]? Network { get; init; }

    /// <summary>The relative gap between its cost and a lower bound.</summary>
    public double GapTo(double bound) => Math.Max(0, Master.Cost - bound) / Turnover;
}
