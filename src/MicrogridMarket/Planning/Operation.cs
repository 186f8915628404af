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
        var demand = Total(asset => asset.Demand);
        Power = Total(asset => asset.Power);
        Reserve = Total(asset => asset.Reserve);
        Export = horizon.Map(_ => model.Variable(-limit));
        Unserved = horizon.Map(t => model.Variable(0, demand[t].Constant));
        Spilled = horizon.Map(_ => maySpill ? model.Variable() : 0);
        BalanceRows = horizon.Map(t => model.Equal(Power[t] + Unserved[t] - Spilled[t], Export[t]));
        connectionRows = microgrid.ConnectionLimit is null ? [] : horizon.Map(t => model.AtMost(Export[t] + Reserve[t], limit));

        UnservedEnergy = horizon.Hours * Expression.Sum(Unserved);
        FullRetailRevenue = horizon.Hours * microgrid.RetailPrice * Expression.Sum(demand);
        Cost = Expression.Sum(Total(asset => asset.Cost)) + (microgrid.SheddingCost(rules) * UnservedEnergy);
        Steering = horizon.Hours * Math.Max(rules.PriceCap, -rules.PriceFloor) * Expression.Sum(Spilled);
    }

    public AssetDispatch[] Assets { get; }

    /// <summary>The sum of the assets' MW.</summary>
    public Expression[] Power { get; }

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

    public AssetPlan[] ReadAssets(Solution solution) => [.. Assets.Select((asset, a) => asset.Read(solution, inputs[a]))];

    /// <summary>What a binding connection adds to the worth of energy and reserve inside the microgrid, times this future's weight.</summary>
    public Prices ConnectionShadow(Solution solution)
    {
        var export = horizon.Map(t => connectionRows.Length == 0 ? 0 : solution.RowDuals[connectionRows[t]] / horizon.Hours);
        return new Prices(horizon.Map(t => export[t] + (solution.ColumnDuals[Export[t].Column] / horizon.Hours)), export);
    }

    /// <summary>The net export split into MW sold and MW bought. Both may be above 0 at once, unless they cost something or are kept apart.</summary>
    /// <param name="mayShedToSell">Whether a period's price could make that pay. Ruling it out tightens the bound on sales.</param>
    public (Expression[] Sold, Expression[] Bought) AddSides(Func<int, bool> mayShedToSell)
    {
        var (model, limit) = (owner.Model, owner.Microgrid.ConnectionLimit ?? double.PositiveInfinity);
        var sold = horizon.Map(t => model.Variable(0, Math.Clamp(model.Most(mayShedToSell(t) ? Power[t] + Unserved[t] : Power[t]), 0, limit)));
        var bought = horizon.Map(t => model.Variable(0, Math.Min(limit, MostDrawn(t))));
        _ = horizon.Map(t => model.Equal(sold[t] - bought[t], Export[t]));
        return (sold, bought);
    }

    /// <summary>Lets each period either sell or buy, but not both.</summary>
    public void Separate(Expression[] sold, Expression[] bought)
    {
        var model = owner.Model;
        model.Exclude(sold, bought).Enforce();

        // It buys at most its natural lack, and that only while it does not sell, plus what it turns down. This cuts
        // off most of the relaxation's buying and selling at once.
        var below = Total(asset => asset.Floor?.Below);
        for (var t = 0; t < horizon.Count; t++)
        {
            var (lack, mostSold, mostBought) = (-Assets.Sum(asset => asset.Floor?.Natural[t] ?? 0), model.Most(sold[t]), model.Most(bought[t]));
            if (mostSold > 1e-9 && mostBought > 1e-9)
            {
                model.AtMost(bought[t], (lack * (lack > 0 ? 1 - (1 / mostSold * sold[t]) : 1 / mostBought * bought[t])) + below[t] + Spilled[t]);
            }
        }
    }

    /// <summary>The most MW that its assets could take.</summary>
    public double MostDrawn(int t) => Math.Max(0, owner.Model.Most(-Power[t]));

    /// <summary>The most MW that its assets could give, with their commitment.</summary>
    public Expression[] Supply() => Total(asset => asset.Supply);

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
