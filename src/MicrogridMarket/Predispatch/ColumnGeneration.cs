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

    // What the masters so far have used. A part stays valid for as long as the commitment behind it does.
    private List<Bundle> earlier = [];

    /// <summary>How often prices have been announced, over all stages.</summary>
    public int Rounds { get; private set; }

    /// <summary>Runs one stage of rounds.</summary>
    /// <param name="firstPrices">The first prices to announce.</param>
    /// <param name="network">By period, what is believed of the network. It is null without one.</param>
    /// <param name="committed">
    /// The microgrids' proposals with an integer commitment. It is empty in the relaxed stage.
    /// </param>
    /// <param name="costToBeat">The stage ends early once it is proven to save next to nothing against this.</param>
    public async Task<ColumnGenerationResult> Run(
        Prices firstPrices,
        NetworkEstimate[]? network,
        Proposal[] committed,
        double costToBeat
    )
    {
        var stage = new Stage(committed.Length > 0, costToBeat) { Network = network };
        var first = committed;
        while (true)
        {
            using var master = new RestrictedMaster(setup, horizon, stage.Network);
            var prices = master.FirstPrices(firstPrices);
            first = first.Length > 0 ? first : await Announce(prices);
            master.Open(first, earlier);
            var (result, isFinal) = await Converge(master, prices, stage);
            earlier = [.. master.Columns.RecentBundles];
            if (isFinal)
            {
                return result;
            }

            stage.Network = result.Network;
            firstPrices = result.Master.Prices.AtSlack;
        }
    }

    /// <summary>Runs rounds with one master, until the stage ends or the network must be linearised again.</summary>
    private async Task<(ColumnGenerationResult Result, bool IsFinal)> Converge(
        RestrictedMaster master,
        MasterPrices firstPrices,
        Stage stage
    )
    {
        var prices = new StabilisedPrices(firstPrices, firstRadius, setup);

        // A look-ahead has more prices to find, and only those of its first day are kept. So it gets more rounds, and a
        // wider gap.
        var daysSeen = (double)horizon.Count / setup.Timeline.Days[day].Count;
        var relativeTolerance = daysSeen * (stage.IsCommitted ? CommittedTolerance : daysSeen * RelaxedTolerance);
        var isComplete = master.Columns.IsComplete;
        while (true)
        {
            var round = ++stage.Rounds;

            // The last solution must be feasible, so no box may hold it back.
            var isLast = isComplete || round >= daysSeen * setup.Market.PredispatchRounds;
            var solution = master.Solve(isLast ? BoxStep.Unbounded(firstPrices, setup) : prices.Box);
            var turnover = Turnover(solution);
            var tolerance = relativeTolerance * turnover;
            var answers = isComplete ? null : await prices.Probe(solution, tolerance, Announce);
            var lowerBound = isComplete ? solution.Cost : prices.LowerBound;

            // The prices of a committed stage are published, so the microgrids must have answered those very prices.
            var hasConverged =
                solution.IsFeasible
                && solution.Cost - lowerBound <= tolerance
                && (!stage.IsCommitted || isLast || answers!.AreAtDuals);
            var isCheaper = solution.IsFeasible && solution.Cost < stage.CostToBeat;
            var mustEnd = (isLast && !isComplete) || (!isCheaper && lowerBound > stage.CostToBeat - tolerance);
            var isLook = round >= FirstLook && int.IsPow2(round);
            var next = hasConverged || isLast || mustEnd || isLook ? master.NextEstimates(solution) : null;
            var hasMoved = !mustEnd && next is not null && HasMoved(stage, next, hasConverged);
            if (hasConverged || isLast || mustEnd || hasMoved)
            {
                var result = new ColumnGenerationResult(solution, lowerBound, turnover, hasConverged)
                {
                    Network = next,
                    Combinations = master.Combinations(),
                };
                return (result, !hasMoved);
            }

            master.Columns.Add(answers!.Proposals, i => answers.Gains[i] - (NegligibleGain * turnover));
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

    /// <summary>What each microgrid's position is made from.</summary>
    public required Combination[] Combinations { get; init; }

    /// <summary>The relative gap between its cost and a lower bound.</summary>
    public double GapTo(double bound) => Math.Max(0, Master.Cost - bound) / Turnover;
}
