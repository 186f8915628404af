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

    /// <summary>
    /// A look-ahead has more prices to find, and only those of its first day are kept. So it gets more rounds, and a
    /// wider gap.
    /// </summary>
    private double DaysSeen => (double)horizon.Count / setup.Timeline.Days[day].Count;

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
            var (result, isFinal) = master.Columns.IsComplete
                ? SolveComplete(master, prices, stage)
                : await Converge(master, prices, stage);
            earlier = [.. master.Columns.RecentBundles];
            if (isFinal)
            {
                return result with { SettledCombinations = result.HasConverged ? master.Combinations() : null };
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
        while (true)
        {
            var round = ++stage.Rounds;

            // The last solution must be feasible, so no box may hold it back.
            var isLast = round >= DaysSeen * setup.Market.PredispatchRounds;
            var solution = master.Solve(isLast ? BoxStep.Unbounded(firstPrices, setup) : prices.Box);
            var turnover = Turnover(solution);
            var tolerance = RelativeTolerance(stage) * turnover;
            var answers = await prices.Probe(solution, tolerance, Announce);

            // The prices of a committed stage are published, so the microgrids must have answered those very prices.
            var hasConverged =
                solution.IsFeasible
                && solution.Cost - prices.LowerBound <= tolerance
                && (!stage.IsCommitted || isLast || answers.AreAtDuals);
            var result = new ColumnGenerationResult(solution, prices.LowerBound, turnover, hasConverged);
            if (isLast || CannotWin(stage, result))
            {
                return (result with { Network = master.NextEstimates(solution) }, IsFinal: true);
            }

            var isLook = round >= FirstLook && int.IsPow2(round);
            var next = hasConverged || isLook ? master.NextEstimates(solution) : null;
            var hasMoved = next is not null && HasMoved(stage, next, hasConverged);
            if (hasConverged || hasMoved)
            {
                return (result with { Network = next }, IsFinal: !hasMoved);
            }

            master.Columns.Add(answers.Proposals, i => answers.Gains[i] - (NegligibleGain * turnover));
        }
    }

    /// <summary>A master that already has all that the microgrids could do needs one solve, and no round.</summary>
    private (ColumnGenerationResult Result, bool IsFinal) SolveComplete(
        RestrictedMaster master,
        MasterPrices firstPrices,
        Stage stage
    )
    {
        stage.Rounds++;
        var solution = master.Solve(BoxStep.Unbounded(firstPrices, setup));
        var next = master.NextEstimates(solution);
        var result = new ColumnGenerationResult(
            solution,
            LowerBound: solution.Cost,
            Turnover(solution),
            solution.IsFeasible
        )
        {
            Network = next,
            IsComplete = true,
        };
        return (
            result,
            IsFinal: CannotWin(stage, result) || next is null || !HasMoved(stage, next, result.HasConverged)
        );
    }

    private double RelativeTolerance(Stage stage) =>
        DaysSeen * (stage.IsCommitted ? CommittedTolerance : DaysSeen * RelaxedTolerance);

    /// <summary>Whether a stage is proven to save next to nothing against the cost that it has to beat.</summary>
    private bool CannotWin(Stage stage, ColumnGenerationResult sofar)
    {
        var isCheaper = sofar.Master.IsFeasible && sofar.Master.Cost < stage.CostToBeat;
        return !isCheaper && sofar.LowerBound > stage.CostToBeat - (RelativeTolerance(stage) * sofar.Turnover);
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

    /// <summary>What each microgrid's position is made from. It is null unless the stage has converged.</summary>
    public Combination[]? SettledCombinations { get; init; }

    /// <summary>Whether its master had all that the microgrids could do, so that no commitment matters.</summary>
    public bool IsComplete { get; init; }

    /// <summary>The relative gap between its cost and a lower bound.</summary>
    public double GapTo(double bound) => Math.Max(0, Master.Cost - bound) / Turnover;
}
