using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Planning;

/// <summary>One microgrid's day: one commitment, and a dispatch and a trade in each future. Its totals are means over the futures.</summary>
internal sealed class PlanModel : IDisposable
{
    private readonly Optimiser optimiser;
    private readonly int commitmentBinaries;

    public PlanModel(PlanningProblem problem, Future[] futures, bool maySpill)
    {
        (Problem, Futures, Chances) = (problem, futures, [.. futures.Select(future => future.Chance)]);
        Formulation = problem.Formulate(Model);
        commitmentBinaries = Model.Binaries.Count;
        Operations = Array.ConvertAll(futures, future => Formulation.AddOperation(future.Inputs, maySpill));
        Trades = [.. futures.Zip(Operations, (future, operation) => new Trade(Model, problem, future, operation))];
        Costs = [.. Operations.Zip(Trades, (operation, trade) => operation.Cost + trade.Cost)];
        Steering = Mean(Operations.Select(operation => operation.Steering));
        for (var s = 0; s < futures.Length && StandingPenalty > 0; s++)
        {
            var (sold, bought) = Operations[s].AddSides(mayShedToSell: _ => true);
            Costs[s] += Horizon.Hours * StandingPenalty * Expression.Sum([.. sold, .. bought]);
        }

        optimiser = new Optimiser(Model);
    }

    public LinearModel Model { get; } = new();

    public PlanningProblem Problem { get; }

    public MicrogridFormulation Formulation { get; }

    public Future[] Futures { get; }

    public double[] Chances { get; }

    public Operation[] Operations { get; }

    public Trade[] Trades { get; }

    /// <summary>In each future, the full retail revenue less the profit. A strategy may add to them.</summary>
    public Expression[] Costs { get; }

    /// <summary>What guides the plan but is never paid.</summary>
    public Expression Steering { get; set; }

    /// <summary>What a plan minimises unless it is told otherwise.</summary>
    public Expression Objective => Mean(Costs) + Steering;

    public Expression Emission => Mean(Operations.Select(operation => Expression.Sum(operation.Emission)));

    public Expression UnservedEnergy => Mean(Operations.Select(operation => operation.UnservedEnergy));

    public Expression UnservedHeat => Mean(Operations.Select(operation => operation.Heat?.UnservedEnergy ?? 0));

    public Expression Unsupplied => Mean(Trades.Select(trade => trade.Unsupplied));

    public Expression LastResorts => Mean(Operations.Select(operation => operation.LastResorts));

    /// <summary>A rule that its plan breaks, other than those with <see cref="Leeway"/>.</summary>
    public string? Breach { get; set; }

    public Expression FullRetailRevenue => Mean(Operations.Select(operation => operation.FullRetailRevenue));

    private Horizon Horizon => Problem.Horizon;

    /// <summary>With no day-ahead award, all that it trades is a deviation.</summary>
    private double StandingPenalty => Problem.Microgrid.Markets == Participation.RealTime ? Problem.Setup.Market.DeviationPenalty : 0;

    public Expression Mean(IEnumerable<Expression> byFuture) => Expression.Sum(byFuture.Zip(Chances, (value, chance) => chance * value));

    public Expression Profit(int future) => Operations[future].FullRetailRevenue - Costs[future];

    public double EmissionOf(Solution solution) => Weighted.Sum(Operations.Select(operation => operation.EmissionOf(solution)), Chances);

    public Solution? Minimise(Expression objective) => optimiser.Minimise(objective, Problem.Setup.Solver);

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
        var curves = Model.Curves.FindAll(curve => coefficients[curve.Variable.Column] > 0);
        var (gap, bound) = (best.Gap, best.Objective + EmissionLimits.Slack(best.Objective));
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
        double[] MeanOf(Func<Operation, Expression[]> part) => Weighted.Sum(Operations.Select(operation => solution[part(operation)]), Chances);
        var (retail, reserve) = (solution[FullRetailRevenue], MeanOf(operation => operation.Reserve));
        var totals = new PlanTotals(
            retail - solution[Mean(Costs)],
            solution[Mean(Operations.Select(operation => operation.RetailRevenue))],
            solution[Mean(Operations.Select(operation => operation.Cost))],
            EmissionOf(solution),
            solution.Gap)
        {
            Breach = Operations.Select(operation => operation.Leeway.FirstBreach(solution)?.Rule).FirstOrDefault(rule => rule is not null) ?? Breach,
            GivenUp = solution[UnservedEnergy] - (Horizon.Hours * MeanOf(operation => operation.Unserved).Sum()),
            Forgone = retail - solution[Mean(Operations.Select(operation => operation.RetailRevenue))],
            Guidance = new(Operations.Zip(Chances).SelectMany(each => each.First.Guidance.Select(part => (part.Name, Cost: each.Second * solution[part.Cost])))
                .AggregateBy(part => part.Name, 0.0, (sum, part) => sum + part.Cost)),
        };
        var assets = Array.ConvertAll(Operations, operation => operation.ReadAssets(solution));
        var prices = ExpectedPrices(solution, reserve);
        var plan = new Plan(
            [.. assets[0].Select((_, a) => AssetPlan.MeanOf(Array.ConvertAll(assets, own => own[a]), Chances))],
            MeanOf(operation => operation.Export),
            reserve,
            MeanOf(operation => operation.Unserved),
            Values(solution, prices),
            Horizon.Map(_ => Problem.Microgrid.Markets == Participation.RealTime ? BidCurve.Nothing : null),
            [totals]);
        plan = plan with
        {
            BusValues = Problem.Microgrid.Transformer is not { } transformer ? []
                : Horizon.Map(t => transformer.ValueInside(plan.Values.Energy[t], plan.Energy[t], Dual(solution, operation => operation.BalanceRows[t]))),
            HeatValues = Operations[0].Heat is null ? [] : Horizon.Map(t => Dual(solution, operation => operation.Heat!.Rows[t])),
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
        var drift = Horizon.Map(t => Weighted.Sum(Futures.Select(future => future.Offers[t].ImportPrice - offers[t].ImportPrice), Chances));

        // Where it holds no reserve, the dual is anything from the grid's price up.
        return new Prices(
            Horizon.Map(t => duals.Energy[t] - drift[t]),
            Horizon.Map(t => Problem.Outlook.Duty[t] == 0 && reserve[t] <= Block.Tolerance ? Math.Min(duals.Reserve[t], offers[t].ReservePrice ?? 0) : duals.Reserve[t]));
    }

    /// <summary>The mean worth of a MWh in a balance.</summary>
    private double Dual(Solution solution, Func<Operation, int> row) => Operations.Sum(operation => solution.RowDuals[row(operation)]) / Horizon.Hours;

    private Prices Values(Solution solution, Prices expected)
    {
        var values = Prices.Sum([expected, .. Operations.Select(operation => operation.ConnectionShadow(solution))]);
        return StandingPenalty == 0 ? values : values with
        {
            Energy = Horizon.Map(t => Math.Clamp(
                Dual(solution, operation => operation.ExportRows[t]),
                values.Energy[t] - StandingPenalty,
                values.Energy[t] + StandingPenalty)),
        };
    }
}
