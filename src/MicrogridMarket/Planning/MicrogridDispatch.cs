using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// A microgrid's dispatch in one planning scenario: its assets, its power balance and its connection. The caller adds
/// the trade. Arrays are by the horizon's period.
/// </summary>
internal sealed class MicrogridDispatch
{
    private readonly MicrogridFormulation owner;
    private readonly LinearModel model;
    private readonly Microgrid microgrid;
    private readonly Horizon horizon;
    private readonly double[][] inputs;
    private readonly double efficiency;
    private readonly int[] connectionRows;

    // Each asset's dispatch in its own output, which is heat for some.
    private readonly AssetDispatch[] ownDispatch;

    /// <param name="owner">The microgrid's commitment.</param>
    /// <param name="inputs">For each asset, its demand or available MW by period.</param>
    /// <param name="allowViolations">
    /// Whether output may be spilled, and soft constraints violated, as a last resort.
    /// </param>
    /// <param name="outages">See <see cref="PlanningScenario.Outages"/>.</param>
    public MicrogridDispatch(MicrogridFormulation owner, double[][] inputs, bool allowViolations, bool[][]? outages)
    {
        this.owner = owner;
        this.inputs = inputs;
        model = owner.Model;
        microgrid = owner.Microgrid;
        horizon = owner.Horizon;
        efficiency = microgrid.Transformer?.Efficiency ?? 1;

        SoftConstraints = new SoftConstraints(model, allowViolations);
        ownDispatch = [.. owner.Assets.Select((asset, a) => asset.AddDispatch(inputs[a], SoftConstraints))];
        if (outages is not null)
        {
            ownDispatch = [.. ownDispatch.Zip(outages, (dispatch, isOut) => dispatch.Without(isOut))];
        }

        Assets =
        [
            .. ownDispatch.Zip(microgrid.Assets, (dispatch, asset) => asset.Conversion.ElectricPart(dispatch)),
            .. outages is not null && owner.Setup.Market.IsResponsive ? AddQuickStarts(outages) : [],
        ];
        Heat = microgrid.Assets.Any(asset => asset.Conversion.Heat > 0) ? new HeatBalance(owner, ownDispatch) : null;

        Power = Total(asset => asset.Power);
        Export = horizon.Map(t => model.Variable(-owner.ConnectionLimits[t]));
        (Unserved, var sheddingCosts) = SheddingFormulation.Add(owner, ownDispatch, isHeat: false);
        Spilled = horizon.Map(_ => allowViolations ? model.Variable() : 0);
        var transformer = microgrid.Transformer is null ? null : new TransformerFormulation(owner, this);
        var leavesBus = transformer?.LeavesBus ?? Export;
        var transformerWear = transformer?.Wear ?? new Expression[horizon.Count];
        var held = Total(asset => asset.Reserve);
        Reserve = efficiency == 1 ? held : transformer!.AddReserve(held);

        // Eq. (P2): the power balance on its own bus.
        BalanceRows = horizon.Map(t => model.Equal(NetSupply[t], leavesBus[t]));
        ExportRows = transformer?.ExportRows ?? BalanceRows;
        connectionRows = AddConnectionLimit();
        Peak = microgrid.DemandCharge is { } charge ? AddPeak(charge) : null;
        var load = microgrid.TotalInput(InputRole.Load, inputs, horizon);
        AddHeadroom(load);
        if (microgrid.RideThroughHours > 0 && !owner.IsCentral)
        {
            new RideThrough(owner.Setup, microgrid).Add(owner, ownDispatch, SoftConstraints);
        }

        var assetEmission = Total(asset => asset.Emission);
        OwnEmission = Heat is null ? assetEmission : horizon.Map(t => assetEmission[t] + Heat.Emission[t]);
        Costs = new DispatchCosts(owner, this, load, sheddingCosts, transformerWear);
        Penalties = new DispatchPenalties(owner, this);
    }

    /// <summary>Each asset's part in the balance of electricity, and then that of any quick starts.</summary>
    public AssetDispatch[] Assets { get; }

    /// <summary>Null if no asset gives or takes heat.</summary>
    public HeatBalance? Heat { get; }

    /// <summary>Each asset's dispatch in its own output, which is heat for some.</summary>
    public IReadOnlyList<AssetDispatch> OwnDispatch => ownDispatch;

    public SoftConstraints SoftConstraints { get; }

    /// <summary>Null if it pays no demand charge.</summary>
    public PeakFormulation? Peak { get; }

    /// <summary>The sum of the assets' MW.</summary>
    public Expression[] Power { get; }

    /// <summary>Net MW sold.</summary>
    public Expression[] Export { get; }

    /// <summary>MW of reserve, on the market's side of any transformer.</summary>
    public Expression[] Reserve { get; }

    /// <summary>MW of load that is shed.</summary>
    public Expression[] Unserved { get; }

    /// <summary>MW of output that is thrown away.</summary>
    public Expression[] Spilled { get; }

    /// <summary>Their duals are the marginal value of energy on its own bus.</summary>
    public int[] BalanceRows { get; }

    /// <summary>The same on the market's side of any transformer.</summary>
    public int[] ExportRows { get; }

    /// <summary>The kg from its own assets and gas.</summary>
    public Expression[] OwnEmission { get; }

    public DispatchCosts Costs { get; }

    public DispatchPenalties Penalties { get; }

    /// <summary>What it minimises apart from its trade.</summary>
    public Expression CostsAndPenalties => Costs.Total + Penalties.Total;

    /// <summary>For each asset, its MWh by period if it is a store with a target, and otherwise none.</summary>
    public IEnumerable<Expression[]> StatesOfCharge =>
        ownDispatch.Select(asset => asset.StorageEnd is null ? [] : asset.StateOfCharge!);

    /// <summary>
    /// Kg in each period, with every import taken to come from the grid. The first use adds variables to the model.
    /// </summary>
    public Expression[] Emission => field ??= AddEmission();

    /// <summary>Whether its position is just the sum of its assets', with no other rule on it but eq. (P3).</summary>
    public bool IsSumOfAssets =>
        microgrid is { Transformer: null, DemandCharge: null, EmissionCap: null, ReserveLimitsImport: false };

    /// <summary>The rows of eq. (P2) and (P3), which join the assets to the connection.</summary>
    public int[] ConnectingRows => [.. BalanceRows, .. connectionRows];

    /// <summary>The left side of eq. (P2): the net MW that leave its own bus.</summary>
    public Expression[] NetSupply => field ??= horizon.Map(t => Power[t] + Unserved[t] - Spilled[t]);

    private double ConnectionLimit => microgrid.ConnectionLimit ?? double.PositiveInfinity;

    /// <summary>A solution's kg over the whole horizon, imports included.</summary>
    public double EmissionOf(Solution solution) =>
        solution[Expression.Sum(OwnEmission)]
        + solution[Export].Select((export, t) => ImportEmission(t) * Math.Max(0, -export)).Sum();

    /// <summary>Eq. (P7) for each day of the horizon.</summary>
    /// <param name="kilogramsADay">The cap.</param>
    /// <param name="isSoft">Whether it may be exceeded, at the price cap for each kg.</param>
    /// <returns>That penalty.</returns>
    public Expression CapEmission(double kilogramsADay, bool isSoft = false)
    {
        var excesses = new List<Expression>();
        foreach (var day in horizon.Days)
        {
            var periods = (day.First - horizon.First)..(day.End - horizon.First);
            excesses.Add(isSoft ? model.Variable() : 0);
            model.AtMost(Expression.Sum(Emission[periods]) - excesses[^1], kilogramsADay);
        }

        return owner.Setup.Market.PriceCap * Expression.Sum(excesses);
    }

    /// <summary>What its stores hold beyond their targets at the horizon's end, valued as the accounts would.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="electricityPrice">Per MWh.</param>
    /// <param name="heatValue">Per MWh.</param>
    public double StorageAdjustment(Solution solution, double electricityPrice, double heatValue) =>
        ownDispatch
            .Zip(microgrid.Assets, (dispatch, asset) =>
                solution[dispatch.StorageEnd?.Surplus ?? 0]
                * ((asset.Conversion.Power * electricityPrice) + (asset.Conversion.Heat * heatValue))
            )
            .Sum();

    public AssetPlan[] ReadAssets(Solution solution) =>
        [.. ownDispatch.Select((asset, a) => asset.Read(solution, inputs[a]))];

    /// <summary>
    /// What a binding connection or peak adds to the marginal values inside the microgrid, times this scenario's
    /// probability.
    /// </summary>
    public Prices ConnectionShadowPrices(Solution solution)
    {
        // The export limit is a row, and the import limit is the lower bound of a column.
        var ofExport = horizon.Map(t =>
            connectionRows.Length == 0 ? 0 : solution.RowDuals[connectionRows[t]] / horizon.Hours
        );
        var ofImport = horizon.Map(t =>
            (solution.ColumnDuals[Export[t].Column] + (Peak is null ? 0 : solution.RowDuals[Peak.Rows[t]]))
            / horizon.Hours
        );
        return new Prices(horizon.Map(t => ofExport[t] + ofImport[t]), ofExport);
    }

    /// <summary>
    /// Splits the net export into MW sold and MW bought. Both may be above 0 at once, unless that costs something or is
    /// forbidden.
    /// </summary>
    /// <param name="mayShedToSell">
    /// Whether a period's price could make that pay. Ruling it out tightens the bound on sales.
    /// </param>
    public (Expression[] Sold, Expression[] Bought) AddSalesAndPurchases(Func<int, bool> mayShedToSell)
    {
        double MaxSale(int t) => model.UpperBound(mayShedToSell(t) ? Power[t] + Unserved[t] : Power[t]);
        var sold = horizon.Map(t => model.Variable(0, Math.Clamp(MaxSale(t), 0, ConnectionLimit)));
        var bought = horizon.Map(t => model.Variable(0, Math.Min(ConnectionLimit, MaxImport(t))));
        for (var t = 0; t < horizon.Count; t++)
        {
            model.Equal(sold[t] - bought[t], Export[t]);
        }

        return (sold, bought);
    }

    /// <summary>Lets each period either sell or buy, but not both.</summary>
    public void ForbidBuyingAndSelling(Expression[] sold, Expression[] bought)
    {
        model.Exclude(sold, bought).Enforce();

        // This valid inequality cuts off most of the relaxation's buying and selling at once. It buys at most what it
        // turns down, plus its uncontrolled net demand while it does not sell.
        var extraWithdrawal = Total(asset => asset.ExtraWithdrawal);
        for (var t = 0; t < horizon.Count; t++)
        {
            var netDemand = -Assets.Sum(asset => asset.UncontrolledPower?[t] ?? 0);
            var maxSold = model.UpperBound(sold[t]);
            var maxBought = model.UpperBound(bought[t]);
            if (maxSold > Block.Tolerance && maxBought > Block.Tolerance)
            {
                var isBuying = netDemand > 0 ? 1 - (1 / maxSold * sold[t]) : 1 / maxBought * bought[t];
                model.AtMost(efficiency * bought[t], (netDemand * isBuying) + extraWithdrawal[t] + Spilled[t]);
            }
        }
    }

    /// <summary>The most MW that its assets could take from the market.</summary>
    public double MaxImport(int t) => Math.Max(0, model.UpperBound(-Power[t])) / efficiency;

    /// <summary>The most MW that its assets could give, with their commitment.</summary>
    public Expression[] CommittedCapacity() => Total(asset => asset.CommittedCapacity);

    /// <summary>By period, the sum over the assets to which a quantity applies.</summary>
    public Expression[] Total(Func<AssetDispatch, Expression[]?> quantity)
    {
        Expression[][] parts = [.. Assets.Select(quantity).OfType<Expression[]>()];
        var sums = new Expression[horizon.Count];
        var inPeriod = new Expression[parts.Length];
        for (var t = 0; t < sums.Length && parts.Length > 0; t++)
        {
            for (var k = 0; k < parts.Length; k++)
            {
                inPeriod[k] = parts[k][t];
            }

            sums[t] = Expression.Sum(inPeriod);
        }

        return sums;
    }

    private IEnumerable<AssetDispatch> AddQuickStarts(bool[][] outages) =>
        owner
            .Assets.Select(
                (asset, a) =>
                    microgrid.Assets[a].Conversion == ConversionFactors.Electric
                        ? asset.AddQuickStart()?.Without(outages[a])
                        : null
            )
            .OfType<AssetDispatch>();

    /// <summary>Eq. (P3). Returns the rows of the export limit.</summary>
    private int[] AddConnectionLimit()
    {
        var limits = owner.ConnectionLimits;
        if (!Array.Exists(limits, double.IsFinite))
        {
            return [];
        }

        var rows = horizon.Map(t => model.AtMost(Export[t] + Reserve[t], limits[t]));
        for (var t = 0; t < horizon.Count && microgrid.ReserveLimitsImport; t++)
        {
            model.AtMost(Reserve[t] - Export[t], limits[t]);
        }

        return rows;
    }

    /// <summary>
    /// A rolling operator that could shed load for the charge would do so at each new high, and never pay for a higher
    /// peak. So its shed load counts towards the peak.
    /// </summary>
    private PeakFormulation AddPeak(DemandCharge charge)
    {
        var shed = horizon.Map(t => owner.IsRollingWindow ? 1 / efficiency * Unserved[t] : 0);
        var maxImport = horizon.Map(t => MaxImport(t) + model.UpperBound(shed[t])).Max();
        return new PeakFormulation(owner, charge, horizon.Map(t => Export[t] - shed[t]), maxImport);
    }

    /// <summary>Eq. (P6).</summary>
    private void AddHeadroom(double[] load)
    {
        if (microgrid.Headroom is not { } headroom)
        {
            return;
        }

        var spare = Total(asset => asset.Headroom);
        for (var t = 0; t < horizon.Count; t++)
        {
            var required = headroom.Requirement(horizon.First + t, load[t]);
            var description =
                $"headroom asks for {required.Show()} MW, which its units and demand response cannot leave spare";
            model.AtLeast(spare[t] + SoftConstraints.Slack(t, required, description), required);
        }
    }

    /// <summary>The kg that a MW of import emits in a period.</summary>
    private double ImportEmission(int t) => horizon.Hours * (owner.Setup.Grid?.Emission[horizon.First + t] ?? 0);

    private Expression[] AddEmission()
    {
        var total = OwnEmission.ToArray();
        foreach (var t in Enumerable.Range(0, horizon.Count).Where(t => ImportEmission(t) > 0))
        {
            var import = model.Variable();
            model.AtLeast(import, -Export[t]);
            total[t] += ImportEmission(t) * import;
        }

        return total;
    }
}
