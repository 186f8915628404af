using MicrogridMarket.Assets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's dispatch in one future: its power balance and its connection. Trade is added by the caller.</summary>
internal sealed class Operation
{
    private readonly MicrogridFormulation owner;
    private readonly Horizon horizon;
    private readonly double[][] inputs;
    private readonly int[] connectionRows;
    private Expression[]? emission;

    public Operation(MicrogridFormulation owner, double[][] inputs, bool maySpill)
    {
        (this.owner, this.inputs, horizon) = (owner, inputs, owner.Horizon);
        var (model, microgrid, rules) = (owner.Model, owner.Microgrid, owner.Setup.Market);
        Assets = [.. owner.Assets.Select((asset, a) => asset.AddDispatch(inputs[a]))];
        var limit = microgrid.ConnectionLimit ?? double.PositiveInfinity;
        var (power, demand) = (Total(asset => asset.Power), Total(asset => asset.Demand));
        Reserve = Total(asset => asset.Reserve);
        Export = horizon.Map(_ => model.Variable(-limit));
        Unserved = horizon.Map(t => model.Variable(0, demand[t].Constant));
        Spilled = horizon.Map(_ => maySpill ? model.Variable() : 0);
        BalanceRows = horizon.Map(t => model.Equal(power[t] + Unserved[t] - Spilled[t], Export[t]));
        connectionRows = microgrid.ConnectionLimit is null ? [] : horizon.Map(t => model.AtMost(Export[t] + Reserve[t], limit));

        UnservedEnergy = horizon.Hours * Expression.Sum(Unserved);
        FullRetailRevenue = horizon.Hours * microgrid.RetailPrice * Expression.Sum(demand);
        Cost = Expression.Sum(Total(asset => asset.Cost)) + (microgrid.SheddingCost(rules) * UnservedEnergy);
        Steering = horizon.Hours * Math.Max(rules.PriceCap, -rules.PriceFloor) * Expression.Sum(Spilled);
    }

    public AssetDispatch[] Assets { get; }

    /// <summary>Net MW sold.</summary>
    public Expression[] Export { get; }

    public Expression[] Reserve { get; }

    public Expression[] Unserved { get; }

    public Expression[] Spilled { get; }

    public int[] BalanceRows { get; }

    /// <summary>MWh.</summary>
    public Expression UnservedEnergy { get; }

    /// <summary>The retail revenue if no load were shed.</summary>
    public Expression FullRetailRevenue { get; }

    /// <summary>Operating cost, and lost load at its value plus the retail price.</summary>
    public Expression Cost { get; }

    /// <summary>Costs that guide a plan but are never paid.</summary>
    public Expression Steering { get; }

    /// <summary>Kg in each period, with every import taken to come from the grid. It adds columns, so ask only if needed.</summary>
    public Expression[] Emission => emission ??= AddEmission();

    public double EmissionOf(Solution solution) => solution[Expression.Sum(Total(asset => asset.Emission))]
        + solution[Export].Select((export, t) => ImportFactor(t) * Math.Max(0, -export)).Sum();

    public void CapEmission(double kilogramsADay)
    {
        foreach (var day in horizon.Days)
        {
            owner.Model.AtMost(Expression.Sum(Emission[(day.First - horizon.First)..(day.End - horizon.First)]), kilogramsADay);
        }
    }

    /// <summary>
    /// Reads the plan. Where the connection binds, energy and reserve inside the microgrid are worth the market's
    /// prices less the connection's shadow price.
    /// </summary>
    public Plan Read(Solution solution, Prices prices)
    {
        var exportShadow = horizon.Map(t => connectionRows.Length == 0 ? 0 : -solution.RowDuals[connectionRows[t]] / horizon.Hours);
        var importShadow = horizon.Map(t => solution.ColumnDuals[Export[t].Column] / horizon.Hours);
        return new Plan(
            [.. Assets.Select((asset, a) => asset.Read(solution, inputs[a]))],
            solution[Export],
            solution[Reserve],
            solution[Unserved],
            new Prices(
                horizon.Map(t => prices.Energy[t] - exportShadow[t] + importShadow[t]),
                horizon.Map(t => prices.Reserve[t] - exportShadow[t])),
            []);
    }

    private double ImportFactor(int t) => horizon.Hours * (owner.Setup.Grid?.Emission[horizon.First + t] ?? 0);

    private Expression[] AddEmission()
    {
        var total = Total(asset => asset.Emission);
        foreach (var t in Enumerable.Range(0, horizon.Count).Where(t => ImportFactor(t) > 0))
        {
            var import = owner.Model.Variable();
            owner.Model.AtLeast(import, -Export[t]);
            total[t] += ImportFactor(t) * import;
        }

        return total;
    }

    private Expression[] Total(Func<AssetDispatch, Expression[]?> part)
    {
        var parts = Assets.Select(part).OfType<Expression[]>().ToArray();
        return horizon.Map(t => Expression.Sum(parts.Select(byPeriod => byPeriod[t])));
    }
}
