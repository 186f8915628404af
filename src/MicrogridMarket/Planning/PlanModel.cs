using MicrogridMarket.Microgrids;
using MicrogridMarket.Solving;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Planning;

/// <summary>
/// The mixed-integer programme for one microgrid's day. It has one commitment, and a dispatch and a trade in each
/// planning scenario. Its totals are means over the scenarios.
/// </summary>
internal sealed class PlanModel : IDisposable
{
    // The bound on any profit is this many times the cost of all flows at the highest price.
    private const double ProfitBoundFactor = 4;

    // An obligation of fewer MW than this lies too near the solver's tolerances to be a coefficient.
    private const double SmallestCoveredObligation = 1e-5;

    private readonly Optimiser optimiser;

    // The commitment's binaries come first. Later ones only keep pairs of variables apart.
    private readonly int commitmentBinaries;

    public PlanModel(PlanningProblem problem, PlanningScenario[] scenarios, bool allowViolations)
    {
        Problem = problem;
        Scenarios = scenarios;
        Limits = problem.Setup.Solver.Limits;
        Probabilities = [.. scenarios.Select(scenario => scenario.Probability)];
        Formulation = problem.Formulate(Model);
        commitmentBinaries = Model.Binaries.Count;
        Dispatches = Array.ConvertAll(scenarios, scenario =>
            Formulation.AddDispatch(scenario.Inputs, allowViolations || scenario.AllowsViolations, scenario.Outages)
        );
        Trades =
        [
            .. scenarios.Zip(Dispatches, (scenario, dispatch) =>
                new TradeFormulation(Model, problem, scenario, dispatch)
            ),
        ];
        Costs = [.. Dispatches.Zip(Trades, (dispatch, trade) => dispatch.Costs.Total + trade.Cost)];
        Penalties = Mean(dispatch => dispatch.Penalties.Total);
        for (var s = 0; s < scenarios.Length && PenaltyOnAllTrade > 0; s++)
        {
            var (sold, bought) = Dispatches[s].AddSalesAndPurchases(mayShedToSell: _ => true);
            Costs[s] += problem.Horizon.Hours * PenaltyOnAllTrade * Expression.Sum([.. sold, .. bought]);
        }

        optimiser = new Optimiser(Model);
    }

    public LinearModel Model { get; } = new();

    public PlanningProblem Problem { get; }

    public MicrogridFormulation Formulation { get; }

    public PlanningScenario[] Scenarios { get; }

    public double[] Probabilities { get; }

    public MicrogridDispatch[] Dispatches { get; }

    public TradeFormulation[] Trades { get; }

    /// <summary>In each scenario, the full retail revenue less the profit. A strategy may add to them.</summary>
    public Expression[] Costs { get; }

    /// <summary>What enters the objective but is never paid. A strategy may add to it.</summary>
    public Expression Penalties { get; set; }

    /// <summary>Eq. (P1): what a plan minimises unless it is told otherwise.</summary>
    public Expression Objective => Mean(Costs) + Penalties;

    public Expression Emission => Mean(dispatch => Expression.Sum(dispatch.Emission));

    public Expression UnservedEnergy => Mean(dispatch => dispatch.Costs.UnservedEnergy);

    public Expression UnservedHeat => Mean(dispatch => dispatch.Heat?.UnservedEnergy ?? 0);

    public Expression UncoveredImport => Mean(Trades.Select(trade => trade.UncoveredImport));

    public Expression ViolationPenalty => Mean(dispatch => dispatch.Penalties.Violations);

    public Expression StoragePenalty => Mean(dispatch => dispatch.Penalties.Storage);

    public Expression FullRetailRevenue => Mean(dispatch => dispatch.Costs.FullRetailRevenue);

    /// <summary>When its searches stop. The default is as the scenario says.</summary>
    public SearchLimits Limits { get; init; }

    /// <summary>A rule that its plan breaks, other than a soft constraint.</summary>
    public string? BrokenRule { get; set; }

    /// <summary>Per MWh. With no day-ahead award, all that a microgrid trades is a deviation.</summary>
    public double PenaltyOnAllTrade =>
        Problem.Microgrid.Markets == Participation.RealTime ? Problem.Setup.Market.DeviationPenalty : 0;

    public Expression Mean(IEnumerable<Expression> byScenario) =>
        Expression.Sum(byScenario.Zip(Probabilities, (value, probability) => probability * value));

    public Expression Mean(Func<MicrogridDispatch, Expression> quantity) => Mean(Dispatches.Select(quantity));

    public Expression Profit(int scenario) => Dispatches[scenario].Costs.FullRetailRevenue - Costs[scenario];

    /// <summary>
    /// More money than any scenario can earn or lose. The search needs finite bounds on its variables.
    /// </summary>
    public double ProfitBound()
    {
        var rules = Problem.Setup.Market;
        var outlook = Problem.Outlook;
        double MaxFlow(int t) =>
            Dispatches.Max(dispatch =>
                dispatch.MaxImport(t) + Model.UpperBound(dispatch.Power[t] + dispatch.Unserved[t])
            );

        var flows =
            Problem.Horizon.Map(MaxFlow).Sum() + outlook.ReserveObligation.Sum() + outlook.LocalTrade.Sum(Math.Abs);
        var highestPrice =
            rules.PriceCap
            - rules.PriceFloor
            + rules.ReserveShortagePrice
            + rules.DeviationPenalty
            + Problem.Microgrid.HighestSheddingCost(rules);
        var ownCost = Dispatches.Max(dispatch => Math.Abs(Model.UpperBound(dispatch.Costs.Total)));
        return 1 + (ProfitBoundFactor * highestPrice * Problem.Horizon.Hours * flows) + ownCost;
    }

    public double EmissionOf(Solution solution) =>
        Weighted.Sum(Dispatches.Select(dispatch => dispatch.EmissionOf(solution)), Probabilities);

    /// <summary>The values of the commitment's binaries, in the order in which the assets add them.</summary>
    public double[] CommitmentOf(Solution solution) =>
        [.. Model.Binaries.Take(commitmentBinaries).Select(column => Math.Round(solution.Columns[column]))];

    /// <summary>See <see cref="Optimiser.LikelyBinaries"/>.</summary>
    public void StartFrom(double[]? commitment)
    {
        optimiser.LikelyBinaries = commitment;
        if (commitment is not null)
        {
            optimiser.TuneForSmallModel();
        }
    }

    /// <summary>
    /// Adds each period's <see cref="ReserveCover"/>. It can take over the dual of the reserve balance, so it is only
    /// for a plan that is told its prices.
    /// </summary>
    public void CoverReserve()
    {
        var obligations = Problem.Outlook.ReserveObligation;
        var applies = Limits.IsTuned && Problem.Outlook.Prices is not null && Problem.Microgrid.Transformer is null;
        for (var t = 0; t < obligations.Length && applies; t++)
        {
            if (obligations[t] > SmallestCoveredObligation)
            {
                ReserveCover.Add(Model, Dispatches[0].Assets, t, obligations[t], Trades[0].ShortfallIn(t));
            }
        }
    }

    /// <summary>Returns null if there is no feasible plan.</summary>
    public Solution? Minimise(Expression objective) => optimiser.Minimise(objective, Limits);

    /// <summary>Imposes the commitment of another plan for the same day.</summary>
    public void Commit(double[] commitment)
    {
        foreach (var (column, value) in Model.Binaries.Zip(commitment))
        {
            Model.Equal(Expression.Variable(column), value);
        }
    }

    /// <summary>
    /// Lexicographic optimisation: of the plans that are best by one objective, the best by a second. Near the bottom
    /// of a quadratic, the tolerance that a solver needs on the first would buy far too much of the second. So that
    /// tolerance only chooses the commitment, and what is quadratic in the first objective then stays where it is best.
    /// </summary>
    public Solution BreakTies(Expression first, Solution best, Expression second)
    {
        var coefficients = first.Coefficients(best.Columns.Length);
        var convexTerms = Model.ConvexTerms.FindAll(term => coefficients[term.Variable.Column] > 0);
        var gap = best.Gap;
        Model.AtMost(first, best.Objective + EmissionLimits.Tolerance(best.Objective));
        if (convexTerms.Count > 0 && commitmentBinaries > 0 && Minimise(second) is { } chosen)
        {
            Commit(CommitmentOf(chosen));
            best = Minimise(first) ?? chosen;
        }

        convexTerms.ForEach(term => term.FixArgument(best.Columns));
        return (Minimise(second) ?? best) with { Gap = gap };
    }

    public DayPlan Read(Solution solution) => new PlanReader(this, solution).Read();

    public void Dispose() => optimiser.Dispose();
}
