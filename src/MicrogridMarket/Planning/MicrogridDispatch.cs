using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's dispatch in one future: its power balance and its connection. Trade is added by the caller.</summary>
internal sealed class MicrogridDispatch
{
    private readonly MicrogridFormulation owner;
    private readonly Horizon horizon;
    private readonly double[][] inputs;
    private readonly int[] connectionRows;
    private readonly AssetDispatch[] own;
    private readonly Expression[] ownEmission;
    private readonly double efficiency;
    private Expression[]? emission;

    public MicrogridDispatch(MicrogridFormulation owner, double[][] inputs, bool maySpill)
    {
        (this.owner, this.inputs, horizon) = (owner, inputs, owner.Horizon);
        var (model, microgrid, rules, hours) = (owner.Model, owner.Microgrid, owner.Setup.Market, horizon.Hours);
        (efficiency, SoftConstraints) = (microgrid.Transformer?.Efficiency ?? 1, new SoftConstraints(model, maySpill));
        own = [.. owner.Assets.Select((asset, a) => asset.AddDispatch(inputs[a], SoftConstraints))];
        Assets = [.. own.Zip(microgrid.Assets, (dispatch, asset) => asset.Conversion.ElectricPart(dispatch))];
        Heat = microgrid.Assets.Any(asset => asset.Conversion.Heat > 0) ? new HeatBalance(owner, own) : null;

        var limit = microgrid.ConnectionLimit ?? double.PositiveInfinity;
        Power = Total(asset => asset.Power);
        Export = horizon.Map(_ => model.Variable(-limit));
        Unserved = horizon.Map(t => model.Variable(0, Assets.Sum(asset => asset.FirmLoad?[t] ?? 0)));
        Spilled = horizon.Map(_ => maySpill ? model.Variable() : 0);
        var (sent, wear) = microgrid.Transformer is { } transformer ? AddTransformer(transformer) : (Export, 0);
        Reserve = efficiency == 1 ? Total(asset => asset.Reserve) : AddReserveThroughTransformer(sent);
        BalanceRows = horizon.Map(t => model.Equal(Power[t] + Unserved[t] - Spilled[t], sent[t]));
        connectionRows = microgrid.ConnectionLimit is null ? [] : horizon.Map(t => model.AtMost(Export[t] + Reserve[t], limit));
        for (var t = 0; t < horizon.Count && microgrid is { ReserveLimitsImport: true, ConnectionLimit: not null }; t++)
        {
            model.AtMost(Reserve[t] - Export[t], limit);
        }

        var natural = horizon.Map(t => microgrid.TotalInput(InputRole.Load, inputs, horizon, t));
        var spare = Total(asset => asset.Headroom);
        for (var t = 0; t < horizon.Count && microgrid.Headroom?.Requirement(horizon.First + t, natural[t]) is { } need; t++)
        {
            model.AtLeast(spare[t] + SoftConstraints.Slack(t, need, $"headroom asks for {need.Show()} MW, which its units and demand response cannot leave spare"), need);
        }

        ownEmission = Total(asset => asset.Emission);
        ownEmission = Heat is null ? ownEmission : horizon.Map(t => ownEmission[t] + Heat.Emission[t]);
        UnservedEnergy = hours * Expression.Sum([.. Unserved, .. Total(asset => asset.LostLoad)]);
        FullRetailRevenue = hours * microgrid.RetailPrice * natural.Sum();
        RetailRevenue = microgrid.RetailPrice * ((hours * Expression.Sum(Total(asset => asset.Demand))) - UnservedEnergy);
        Cost = Expression.Sum([
            .. Total(asset => asset.Cost), wear, Heat?.Cost ?? 0, rules.CarbonPrice * Expression.Sum(ownEmission),
            microgrid.LostLoadCost(rules) * UnservedEnergy, FullRetailRevenue - RetailRevenue]);

        // Far dearer than shedding load, so that a rule is broken only where nothing else helps.
        SoftConstraintPenalty = 10 * (microgrid.SheddingCost(rules) + microgrid.LostHeatCost(rules) + rules.PriceCap - rules.PriceFloor) * SoftConstraints.Total;
        ViolationPenalty = (hours * Math.Max(rules.PriceCap, -rules.PriceFloor) * Expression.Sum(Spilled)) + SoftConstraintPenalty;
        Penalties = ViolationPenalty + Expression.Sum(EstimationCosts.Select(each => each.Cost));
    }

    /// <summary>Each asset's part in the balance of electricity.</summary>
    public AssetDispatch[] Assets { get; }

    /// <summary>Null if no asset gives or takes heat.</summary>
    public HeatBalance? Heat { get; }

    public SoftConstraints SoftConstraints { get; }

    /// <summary>The part of <see cref="Penalties"/> that is due to <see cref="SoftConstraints"/>.</summary>
    public Expression SoftConstraintPenalty { get; }

    /// <summary>The same with that due to spilling.</summary>
    public Expression ViolationPenalty { get; }

    public IEnumerable<(string Name, Expression Cost)> EstimationCosts => own.SelectMany(asset => asset.EstimationCosts);

    /// <summary>On the load that is served.</summary>
    public Expression RetailRevenue { get; }

    /// <summary>The sum of the assets' MW.</summary>
    public Expression[] Power { get; }

    /// <summary>Net MW sold.</summary>
    public Expression[] Export { get; }

    public Expression[] Reserve { get; }

    public Expression[] Unserved { get; }

    public Expression[] Spilled { get; }

    /// <summary>Their duals are the worth of energy on its own bus.</summary>
    public int[] BalanceRows { get; }

    /// <summary>The same on the market's side of any transformer.</summary>
    public int[] ExportRows { get => field ?? BalanceRows; private set; }

    /// <summary>MWh.</summary>
    public Expression UnservedEnergy { get; }

    /// <summary>The retail revenue if no load were shed, cut or raised.</summary>
    public Expression FullRetailRevenue { get; }

    /// <summary>Operating cost, lost load and heat at their values, and the retail revenue forgone.</summary>
    public Expression Cost { get; }

    /// <summary>Costs that guide a plan but are never paid.</summary>
    public Expression Penalties { get; }

    /// <summary>Kg in each period, with every import taken to come from the grid. It adds columns, so ask only if needed.</summary>
    public Expression[] Emission => emission ??= AddEmission();

    public double EmissionOf(Solution solution) => solution[Expression.Sum(ownEmission)]
        + solution[Export].Select((export, t) => ImportFactor(t) * Math.Max(0, -export)).Sum();

    public void CapEmission(double kilogramsADay)
    {
        foreach (var day in horizon.Days)
        {
            owner.Model.AtMost(Expression.Sum(Emission[(day.First - horizon.First)..(day.End - horizon.First)]), kilogramsADay);
        }
    }

    public AssetPlan[] ReadAssets(Solution solution) => [.. own.Select((asset, a) => asset.Read(solution, inputs[a]))];

    /// <summary>What a binding connection adds to the worth of energy and reserve inside the microgrid, times this future's weight.</summary>
    public Prices ConnectionShadowPrices(Solution solution)
    {
        var export = horizon.Map(t => connectionRows.Length == 0 ? 0 : solution.RowDuals[connectionRows[t]] / horizon.Hours);
        return new Prices(horizon.Map(t => export[t] + (solution.ColumnDuals[Export[t].Column] / horizon.Hours)), export);
    }

    /// <summary>The net export split into MW sold and MW bought. Both may be above 0 at once, unless they cost something or are kept apart.</summary>
    /// <param name="mayShedToSell">Whether a period's price could make that pay. Ruling it out tightens the bound on sales.</param>
    public (Expression[] Sold, Expression[] Bought) AddSalesAndPurchases(Func<int, bool> mayShedToSell)
    {
        var (model, limit) = (owner.Model, owner.Microgrid.ConnectionLimit ?? double.PositiveInfinity);
        var sold = horizon.Map(t => model.Variable(0, Math.Clamp(model.UpperBound(mayShedToSell(t) ? Power[t] + Unserved[t] : Power[t]), 0, limit)));
        var bought = horizon.Map(t => model.Variable(0, Math.Min(limit, MaxImport(t))));
        _ = horizon.Map(t => model.Equal(sold[t] - bought[t], Export[t]));
        return (sold, bought);
    }

    /// <summary>Lets each period either sell or buy, but not both.</summary>
    public void ForbidBuyingAndSelling(Expression[] sold, Expression[] bought)
    {
        var model = owner.Model;
        model.Exclude(sold, bought).Enforce();

        // It buys at most its natural lack, and that only while it does not sell, plus what it turns down. This cuts
        // off most of the relaxation's buying and selling at once.
        var below = Total(asset => asset.TurnedDown);
        for (var t = 0; t < horizon.Count; t++)
        {
            var (lack, mostSold, mostBought) = (-Assets.Sum(asset => asset.UncontrolledPower?[t] ?? 0), model.UpperBound(sold[t]), model.UpperBound(bought[t]));
            if (mostSold > 1e-9 && mostBought > 1e-9)
            {
                model.AtMost(efficiency * bought[t], (lack * (lack > 0 ? 1 - (1 / mostSold * sold[t]) : 1 / mostBought * bought[t])) + below[t] + Spilled[t]);
            }
        }
    }

    /// <summary>The most MW that its assets could take from the market.</summary>
    public double MaxImport(int t) => Math.Max(0, owner.Model.UpperBound(-Power[t])) / efficiency;

    /// <summary>The most MW that its assets could give, with their commitment.</summary>
    public Expression[] CommittedCapacity() => Total(asset => asset.CommittedCapacity);

    /// <summary>Returns the net MW that leave its own bus in each period, and the transformer's wear.</summary>
    private (Expression[] Sent, Expression Wear) AddTransformer(Transformer transformer)
    {
        // The connection's limit is kept off these, so that its shadow price stays in one place.
        var model = owner.Model;
        var sold = horizon.Map(t => model.Variable(0, Math.Max(0, model.UpperBound(Power[t] + Unserved[t]))));
        var bought = horizon.Map(t => model.Variable(0, MaxImport(t)));
        ExportRows = horizon.Map(t => model.Equal(sold[t] - bought[t], Export[t]));
        if (efficiency < 1)
        {
            model.Exclude(sold, bought);
        }

        return (horizon.Map(t => (1 / efficiency * sold[t]) - (efficiency * bought[t])), horizon.Hours * transformer.Cost * Expression.Sum([.. sold, .. bought]));
    }

    /// <summary>The most by which the position in the market would rise if the assets' reserve were called.</summary>
    private Expression[] AddReserveThroughTransformer(Expression[] sent)
    {
        var (model, held) = (owner.Model, Total(asset => asset.Reserve));
        return horizon.Map(t =>
        {
            var reserve = model.Variable(0, model.UpperBound(held[t]) / efficiency);
            model.AtMost(Export[t] + reserve, efficiency * (sent[t] + held[t]));
            model.AtMost(Export[t] + reserve, 1 / efficiency * (sent[t] + held[t]));
            model.AtLeast(reserve, efficiency * held[t]);
            return reserve;
        });
    }

    private double ImportFactor(int t) => horizon.Hours * (owner.Setup.Grid?.Emission[horizon.First + t] ?? 0);

    private Expression[] AddEmission()
    {
        var total = ownEmission.ToArray();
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
