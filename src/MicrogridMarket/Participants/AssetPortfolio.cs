using System.Runtime.CompilerServices;
using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>
/// A microgrid's assets with their plan, on its own bus. It collects their offers, and dispatches them to an award.
/// </summary>
internal sealed class AssetPortfolio
{
    // A bid drops segments below the auction's tolerance, and a few of those in MW are no shortage or spill.
    private const double NegligiblePower = 10 * Block.Tolerance;

    // A marginal value this close to one of the grid's prices counts as set by the grid.
    private const double PriceTolerance = 1e-6;

    private readonly MarketSetup setup;
    private readonly Microgrid microgrid;
    private readonly Plan plan;
    private readonly AssetOperator[] operators;
    private readonly int[] electricAssets;
    private readonly HeatHub? heatHub;

    // It is null unless the plan is robust.
    private readonly RobustHolds? holds;

    private readonly OperatingContext[] contexts;

    /// <param name="setup">The market.</param>
    /// <param name="microgrid">Its owner.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="twin">
    /// One with the same three. They share the tables that never change, which are large in a long study.
    /// </param>
    public AssetPortfolio(MarketSetup setup, Microgrid microgrid, Plan plan, AssetPortfolio? twin = null)
    {
        this.setup = setup;
        this.microgrid = microgrid;
        this.plan = plan;
        BusValues = twin?.BusValues ?? ValuesOnBus();
        contexts = twin?.contexts ?? Contexts();
        operators = [.. microgrid.Assets.Select((asset, a) => asset.Operate(plan.Assets[a], contexts[a]))];

        var all = Enumerable.Range(0, operators.Length);
        electricAssets = [.. all.Where(a => microgrid.Assets[a].Conversion.Heat == 0)];
        HeatHub.Member[] heatAssets =
        [
            .. all.Except(electricAssets)
                .Select(a => new HeatHub.Member(a, microgrid.Assets[a].Conversion, contexts[a].DayAheadValue)),
        ];
        holds = Array.Exists(plan.Robust, terms => terms is not null) ? new RobustHolds(setup, microgrid, plan) : null;
        heatHub =
            heatAssets.Length == 0
                ? null
                : new HeatHub(setup, microgrid, plan, heatAssets, BusValues.Energy) { Holds = holds };
        Switchable = [.. all.Where(a => operators[a].CommitmentRules is not null)];
    }

    /// <summary>The assets that may leave their planned commitment.</summary>
    public int[] Switchable { get; }

    /// <summary>The plan's marginal values on the microgrid's own side of any transformer.</summary>
    public Prices BusValues { get; }

    /// <summary>
    /// The cost per hour of its last offer if no segment is taken, as far as that depends on the commitment.
    /// </summary>
    public Pack CostAtLowestOutput(PortfolioState state, in RunPack runs, Mask lanes, bool isRealTime)
    {
        Pack cost = 0;
        foreach (var a in Switchable)
        {
            cost += state.CostAtLowestOutput(runs, lanes, a, isRealTime);
        }

        return (cost / setup.Timeline.Hours) + (heatHub?.CostAtLowestPower ?? 0);
    }

    /// <summary>The state of some runs before the study's first period.</summary>
    public PortfolioState InitialState(int runs, Func<int, RunDraws>?[]? draws = null) =>
        new(operators, runs, period: 0, draws);

    /// <summary>
    /// The state of up to a pack of runs in which all has gone to plan up to a period, and the forecasts come true.
    /// </summary>
    /// <param name="period">The study's period.</param>
    /// <param name="runs">How many.</param>
    /// <param name="spare">An earlier one for as many runs, which is no longer needed.</param>
    public PortfolioState PlannedState(int period, int runs = 1, PortfolioState? spare = null)
    {
        spare?.FollowPlanTo(period);
        var state = spare ?? new PortfolioState(operators, Math.Min(runs, Pack.Width), period);
        if (microgrid.IsPlannedCutOff(period))
        {
            state.RevealIslands(isFeederOut: _ => false, isCutOff: _ => true);
        }

        for (var a = 0; a < operators.Length; a++)
        {
            var asset = microgrid.Assets[a];

            // The period before is revealed first, so that the asset knows whether it returns from an outage.
            var inputs = plan.Assets[a].Input;
            state.Reveal(pack: 0, a, input: 0, period > 0 && asset.IsExcludedForOutageRisk(period - 1));
            state.Reveal(pack: 0, a, inputs.Length > 0 ? inputs[period] : 0, asset.IsExcludedForOutageRisk(period));
        }

        return state;
    }

    /// <summary>
    /// Fills the stack, and leaves in <paramref name="power"/> each asset slot's MW if no segment is taken.
    /// </summary>
    public void Offer(
        PortfolioState state,
        in RunPack runs,
        Mask lanes,
        bool isRealTime,
        StackPack stack,
        Span<Pack> power
    )
    {
        var period = state.Period;
        stack.Begin(lanes, isRealTime, BusValues.Energy[period], BusValues.Reserve[period]);
        foreach (var a in electricAssets)
        {
            stack.Slot = Slots.FirstAsset + a;
            stack.VariesByScenario = plan.Assets[a].VariesByScenario[period];
            holds?.Prepare(stack, period, a);
            power[Slots.FirstAsset + a] = state.Offer(runs, a, stack);
        }

        stack.Hold = null;
        heatHub?.Offer(state, runs, stack, power);
    }

    /// <summary>Runs the assets in a pack of runs, at each slot's power and reserve.</summary>
    /// <param name="state">The assets' state.</param>
    /// <param name="runs">The pack.</param>
    /// <param name="reserve">MW by slot.</param>
    /// <param name="outputs">By asset.</param>
    /// <param name="position">Takes what is unserved, spilled and dumped.</param>
    public void Deliver(
        PortfolioState state,
        in RunPack runs,
        Pack[] reserve,
        Span<OutputPack> outputs,
        ref PositionPack position
    )
    {
        var power = state.SlotPowerOf(runs.Index);
        for (var a = 0; a < outputs.Length; a++)
        {
            outputs[a].Power = power[Slots.FirstAsset + a];
            outputs[a].Reserve = reserve[Slots.FirstAsset + a];
        }

        for (var lane = 0; lane < runs.Count && heatHub is not null; lane++)
        {
            heatHub.Divide(state, runs, lane, outputs);
        }

        state.Deliver(runs, outputs);
        var spilled = -power[Slots.Spilled];
        foreach (var a in electricAssets)
        {
            spilled += outputs[a].Spilled;
        }

        var heatSurplus = heatHub is null ? 0 : heatHub.Convert(outputs);
        position.Unserved = UnlessNegligible(power[Slots.Unserved]);
        position.Spilled = UnlessNegligible(spilled);
        position.UnservedHeat = UnlessNegligible(-heatSurplus);
        position.DumpedHeat = UnlessNegligible(heatSurplus);
    }

    /// <summary>What its stores hold beyond their initial energy.</summary>
    public EnergyByCarrier SurplusEnergy(PortfolioState state, int run)
    {
        var electricity = 0.0;
        var heat = 0.0;
        for (var a = 0; a < operators.Length; a++)
        {
            var energy = state.SurplusEnergy(run, a);
            var conversion = microgrid.Assets[a].Conversion;
            electricity += conversion.Power * energy;
            heat += conversion.Heat * energy;
        }

        return new EnergyByCarrier(electricity, heat);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack UnlessNegligible(Pack power) => Pack.Where(power > NegligiblePower, power, 0);

    private Prices ValuesOnBus()
    {
        if (microgrid.Transformer is not { Efficiency: var efficiency })
        {
            return plan.MarginalValues;
        }

        var reserve = setup.Timeline.Whole.Map(t =>
            plan.MarginalValues.Reserve[t] * (plan.Energy[t] < 0 ? 1 / efficiency : efficiency)
        );
        return new Prices(plan.BusValues, reserve);
    }

    private OperatingContext[] Contexts()
    {
        var realTimeValues = setup.Timeline.Whole.Map(t => BusValues.Energy[t] + ExpectedRealTimeSpread(t));
        return [.. microgrid.Assets.Select((asset, a) => ContextOf(a, asset.Conversion, realTimeValues))];
    }

    private OperatingContext ContextOf(int asset, ConversionFactors conversion, double[] realTimeValues) =>
        new(setup)
        {
            RetailPrice = microgrid.RetailPrice,
            SheddingCost = microgrid.SheddingCosts(setup.Market, microgrid.Assets[asset]),
            LostLoadCost = microgrid.LostLoadCost(setup.Market, microgrid.Assets[asset]),
            DayAheadValue = ValueOfOutput(conversion, BusValues.Energy),
            RealTimeValue = ValueOfOutput(conversion, realTimeValues),
            ReserveValue = BusValues.Reserve,
            StorageDeficitPrice = StorageDeficit.PriceFor(setup.Market, microgrid),
            WithNeighbours = IslandOf(asset, setup.Grid?.Outage, plan.IslandSupply.WithNeighbours),
            Alone = IslandOf(asset, microgrid.Outage, plan.IslandSupply.Alone),
            RideThroughFloor =
                microgrid.RideThroughHours > 0 ? new RideThrough(setup, microgrid).FloorOf(asset, plan) : null,
            IsResponsive = setup.Market.IsResponsive,
            SpareImport = plan.SpareImport,
            NeedsHeatFrom = (t, output) => conversion.Heat > 0 && conversion.Heat * output > SpareHeat(t),
            NeededEnergy = plan.NeededEnergy.ElementAtOrDefault(asset) ?? [],
            ScarcityPrice =
                conversion.Heat > 0
                    ? microgrid.LostHeatCost(setup.Market)
                    : Math.Min(microgrid.LowestSheddingCost(setup.Market), setup.Market.PriceCap),
            DeviationPenalty = Math.Abs(conversion.Power) * setup.Market.DeviationPenalty,
        };

    private IslandOutlook? IslandOf(int asset, Outage? outage, double[] supply)
    {
        static double Energy(Asset each) => each is Battery and IStore store ? store.Rating.DeliverableEnergy : 0;
        var own = Energy(microgrid.Assets[asset]);
        return supply.Length == 0 || own == 0
            ? null
            : new IslandOutlook(outage!, StudySurvey.Prices(setup.Market), supply, own / microgrid.Assets.Sum(Energy));
    }

    /// <summary>
    /// The MW of heat that its boilers have to spare in the plan. A heat pump would need more electricity too.
    /// </summary>
    private double SpareHeat(int period) =>
        microgrid
            .Assets.Index()
            .Where(each => each.Item.Conversion is { Power: 0, Gas: > 0 } && !each.Item.IsExcludedForOutageRisk(period))
            .Sum(each => each.Item.FirmOutput(input: 0) - plan.Assets[each.Index].Power[period]);

    /// <summary>
    /// The marginal value of a MWh of an asset's own output: its electricity and heat, less its gas and carbon.
    /// </summary>
    private double[] ValueOfOutput(ConversionFactors conversion, double[] electricity)
    {
        double Value(int t) =>
            (conversion.Power * electricity[t])
            + (conversion.Heat * plan.HeatValues[t])
            - (conversion.Gas * setup.GasCost(t));
        return conversion == ConversionFactors.Electric ? electricity : setup.Timeline.Whole.Map(Value);
    }

    /// <summary>
    /// Where the plan expects the grid to set the price, real time is expected to differ as the grid's forecasts do.
    /// </summary>
    private double ExpectedRealTimeSpread(int period)
    {
        var value = plan.MarginalValues.Energy[period];
        var dayAhead = setup.ForecastOffer(period);
        var gridSetsPrice =
            value > dayAhead.ExportPrice - PriceTolerance && value < dayAhead.ImportPrice + PriceTolerance;

        var spread = setup.RealTimeSpread(period);
        if (plan.Buses.Length > 0)
        {
            var bus = plan.Buses[period];
            gridSetsPrice = bus.FollowsGrid && Math.Abs(value - plan.ExpectedPrices.Energy[period]) < PriceTolerance;
            spread *= bus.DeliveryFactor;
        }

        // A microgrid that trades only in real time has planned at real-time prices already.
        return gridSetsPrice && microgrid.Markets != Participation.RealTime ? spread : 0;
    }
}
