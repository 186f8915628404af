using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Planning;

/// <summary>One microgrid's day: one commitment, and a dispatch and a trade in each future. Its totals are means over the futures.</summary>
internal sealed class PlanModel : IDisposable
{
    private readonly Optimiser optimiser;
    private readonly int commitmentBinaries;

    public PlanModel(PlanningProblem problem, PlanningScenario[] scenarios, bool maySpill)
    {
        (Problem, Scenarios, Probabilities) = (problem, scenarios, [.. scenarios.Select(scenario => scenario.Probability)]);
        Formulation = problem.Formulate(Model);
        commitmentBinaries = Model.Binaries.Count;
        Dispatches = Array.ConvertAll(scenarios, scenario => Formulation.AddDispatch(scenario.Inputs, maySpill));
        Trades = [.. scenarios.Zip(Dispatches, (scenario, operation) => new TradeFormulation(Model, problem, scenario, operation))];
        Costs = [.. Dispatches.Zip(Trades, (operation, trade) => operation.Cost + trade.Cost)];
        Penalties = Mean(Dispatches.Select(operation => operation.Penalties));
        for (var s = 0; s < scenarios.Length && StandingPenalty > 0; s++)
        {
            var (sold, bought) = Dispatches[s].AddSalesAndPurchases(mayShedToSell: _ => true);
            Costs[s] += Horizon.Hours * StandingPenalty * Expression.Sum([.. sold, .. bought]);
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

    /// <summary>In each future, the full retail revenue less the profit. A strategy may add to them.</summary>
    public Expression[] Costs { get; }

    /// <summary>What guides the plan but is never paid.</summary>
    public Expression Penalties { get; set; }

    /// <summary>What a plan minimises unless it is told otherwise.</summary>
    public Expression Objective => Mean(Costs) + Penalties;

    public Expression Emission => Mean(Dispatches.Select(operation => Expression.Sum(operation.Emission)));

    public Expression UnservedEnergy => Mean(Dispatches.Select(operation => operation.UnservedEnergy));

    public Expression UnservedHeat => Mean(Dispatches.Select(operation => operation.Heat?.UnservedEnergy ?? 0));

    public Expression UncoveredImport => Mean(Trades.Select(trade => trade.UncoveredImport));

    public Expression ViolationPenalty => Mean(Dispatches.Select(operation => operation.ViolationPenalty));

    /// <summary>A rule that its plan breaks, other than those with <see cref="SoftConstraints"/>.</summary>
    public string? BrokenRule { get; set; }

    public Expression FullRetailRevenue => Mean(Dispatches.Select(operation => operation.FullRetailRevenue));

    private Horizon Horizon => Problem.Horizon;

    /// <summary>With no day-ahead award, all that it trades is a deviation.</summary>
    private double StandingPenalty => Problem.Microgrid.Markets == Participation.RealTime ? Problem.Setup.Market.DeviationPenalty : 0;

    public Expression Mean(IEnumerable<Expression> byFuture) => Expression.Sum(byFuture.Zip(Probabilities, (value, probability) => probability * value));

    public Expression Profit(int scenario) => Dispatches[scenario].FullRetailRevenue - Costs[scenario];

    public double EmissionOf(Solution solution) => Weighted.Sum(Dispatches.Select(operation => operation.EmissionOf(solution)), Probabilities);

    public Solution? Minimise(Expression objective) => optimiser.Minimise(objective, Problem.Setup.Solver.Limits);

    /// <summary>Imposes the commitment of another plan for the same day.</summary>
    public void Commit(double[] commitment)
    {
        foreach (var (column, value) in Model.Binaries.Zip(commitment))
        {
            Model.Equal(Expression.Variable(column), value);
        }
    }

    /// <summary>
    /// Of the plans that are best by one objective, the best by another. Near the bottom of a curve, the slack that a
    /// solver needs on the first would buy far too much of the second; so that slack only chooses the commitment, and
    /// what is curved in the first then stays exactly where it is best.
    /// </summary>
    public Solution BreakTies(Expression first, Solution best, Expression second)
    {
        var coefficients = first.Coefficients(best.Columns.Length);
        var curves = Model.ConvexTerms.FindAll(curve => coefficients[curve.Variable.Column] > 0);
        var (gap, bound) = (best.Gap, best.Objective + EmissionLimits.Tolerance(best.Objective));
        Model.AtMost(first, bound);
        if (curves.Count > 0 && commitmentBinaries > 0 && Minimise(second) is { } chosen)
        {
            Commit([.. Model.Binaries.Take(commitmentBinaries).Select(column => Math.Round(chosen.Columns[column]))]);
            best = Minimise(first) ?? chosen;
        }

        curves.ForEach(curve => curve.Hold(best.Columns));
        return (Minimise(second) ?? best) with { Gap = gap };
    }

    public DayPlan Read(Solution solution)
    {
        double[] MeanOf(Func<MicrogridDispatch, Expression[]> part) => Weighted.Sum(Dispatches.Select(operation => solution[part(operation)]), Probabilities);
        var (retail, reserve) = (solution[FullRetailRevenue], MeanOf(operation => operation.Reserve));
        var totals = new PlanTotals(
            retail - solution[Mean(Costs)],
            solution[Mean(Dispatches.Select(operation => operation.RetailRevenue))],
            solution[Mean(Dispatches.Select(operation => operation.Cost))],
            EmissionOf(solution),
            solution.Gap)
        {
            BrokenRule = Dispatches.Select(operation => operation.SoftConstraints.FirstViolation(solution)?.Description).FirstOrDefault(rule => rule is not null) ?? BrokenRule,
            LostShiftedEnergy = solution[UnservedEnergy] - (Horizon.Hours * MeanOf(operation => operation.Unserved).Sum()),
            ForgoneRetailRevenue = retail - solution[Mean(Dispatches.Select(operation => operation.RetailRevenue))],
            EstimationCosts = new(Dispatches.Zip(Probabilities).SelectMany(each => each.First.EstimationCosts.Select(part => (part.Name, Cost: each.Second * solution[part.Cost])))
                .AggregateBy(part => part.Name, 0.0, (sum, part) => sum + part.Cost)),
        };
        var assets = Array.ConvertAll(Dispatches, operation => operation.ReadAssets(solution));
        var prices = ExpectedPrices(solution, reserve);
        var plan = new Plan(
            [.. assets[0].Select((_, a) => AssetPlan.MeanOf(Array.ConvertAll(assets, own => own[a]), Probabilities))],
            MeanOf(operation => operation.Export),
            reserve,
            MeanOf(operation => operation.Unserved),
            Values(solution, prices),
            Horizon.Map(_ => Problem.Microgrid.Markets == Participation.RealTime ? BidCurve.Nothing : null),
            [totals]);
        plan = plan with
        {
            BusValues = Problem.Microgrid.Transformer is not { } transformer ? []
                : Horizon.Map(t => transformer.ValueOnBus(plan.MarginalValues.Energy[t], plan.Energy[t], Dual(solution, operation => operation.BalanceRows[t]))),
            HeatValues = Dispatches[0].Heat is null ? [] : Horizon.Map(t => Dual(solution, operation => operation.Heat!.Rows[t])),
        };
        return new DayPlan(plan, prices, [.. Model.Binaries.Take(commitmentBinaries).Select(column => Math.Round(solution.Columns[column]))]);
    }

    public void Dispose() => optimiser.Dispose();

    /// <summary>The indicative prices; or, if it plans alone, its own marginal prices at the connection.</summary>
    private Prices ExpectedPrices(Solution solution, double[] reserve)
    {
        if (Problem.LocalPrices(Problem.ForecastOffers) is { } local)
        {
            return local;
        }

        // The futures' weights sum to 1, so their duals add up to a mean. That mean is at the futures' own prices.
        var duals = Prices.Sum(Trades.Select(trade => trade.MarginalPrices(solution)));
        var offers = Problem.ForecastOffers;
        var drift = Horizon.Map(t => Weighted.Sum(Scenarios.Select(scenario => scenario.GridOffers[t].ImportPrice - offers[t].ImportPrice), Probabilities));

        // Where it holds no reserve, the dual is anything from the grid's price up.
        return new Prices(
            Horizon.Map(t => duals.Energy[t] - drift[t]),
            Horizon.Map(t => Problem.Outlook.ReserveObligation[t] == 0 && reserve[t] <= Block.Tolerance ? Math.Min(duals.Reserve[t], offers[t].ReservePrice ?? 0) : duals.Reserve[t]));
    }

    /// <summary>The mean worth of a MWh in a balance.</summary>
    private double Dual(Solution solution, Func<MicrogridDispatch, int> row) => Dispatches.Sum(operation => solution.RowDuals[row(operation)]) / Horizon.Hours;

    private Prices Values(Solution solution, Prices expected)
    {
        var values = Prices.Sum([expected, .. Dispatches.Select(operation => operation.ConnectionShadowPrices(solution))]);
        return StandingPenalty == 0 ? values : values with
        {
            Energy = Horizon.Map(t => Math.Clamp(
                Dual(solution, operation => operation.ExportRows[t]),
                values.Energy[t] - StandingPenalty,
                values.Energy[t] + StandingPenalty)),
        };
    }
}
