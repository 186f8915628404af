using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>A microgrid's assets with their plan, on its own bus: the steps that they offer from any state, and their dispatch to any of them.</summary>
internal sealed class AssetPortfolio
{
    private readonly Microgrid microgrid;
    private readonly Plan plan;
    private readonly AssetOperator[] operators;
    private readonly int[] electric;
    private readonly HeatHub? hub;
    private readonly Prices values;

    public AssetPortfolio(MarketSetup setup, Microgrid microgrid, Plan plan)
    {
        (this.microgrid, this.plan) = (microgrid, plan);
        var (whole, rules) = (setup.Timeline.Whole, setup.Market);
        values = microgrid.Transformer is not { Efficiency: var efficiency } ? plan.MarginalValues
            : new Prices(plan.BusValues, whole.Map(t => plan.MarginalValues.Reserve[t] * (plan.Energy[t] < 0 ? 1 / efficiency : efficiency)));
        var realTime = whole.Map(t => values.Energy[t] + (microgrid.Markets == Participation.RealTime ? 0 : RealTimeSpread(setup, t, plan.MarginalValues.Energy[t])));
        double[] Own(ConversionFactors flows, double[] energy) => flows == ConversionFactors.Electric ? energy : whole.Map(t =>
            (flows.Power * energy[t]) + (flows.Heat * plan.HeatValues[t]) - (flows.Gas * (setup.Gas is { } gas ? gas.Price[t] + (rules.CarbonPrice * gas.Emission) : 0)));
        var contexts = microgrid.Assets.Select(asset => new OperatingContext(
            setup.Timeline, rules, microgrid, Own(asset.Conversion, values.Energy), Own(asset.Conversion, realTime), values.Reserve, Math.Abs(asset.Conversion.Power) * rules.DeviationPenalty)).ToList();
        operators = [.. microgrid.Assets.Select((asset, a) => asset.Operate(plan.Assets[a], contexts[a]))];
        electric = [.. Enumerable.Range(0, operators.Length).Where(a => microgrid.Assets[a].Conversion.Heat == 0)];
        hub = electric.Length == operators.Length ? null : new HeatHub(setup, microgrid, plan, [.. Enumerable.Range(0, operators.Length).Except(electric)
            .Select(a => new HeatHub.Member(a, operators[a], microgrid.Assets[a].Conversion, contexts[a].DayAheadValue))]);
    }

    public int AssetCount => operators.Length;

    public int SlotCount => Slots.FirstAsset + operators.Length;

    public AssetState[] PlannedStates(int period) => [.. operators.Zip(microgrid.Assets, (own, asset) => asset is not Equipment plant ? own.PlannedState(period)
        : own.PlannedState(period) with { IsOut = plant.IsLeftOut(period), WasOut = period > 0 && plant.IsLeftOut(period - 1) })];

    public double[] PlannedInputs(int period) => Array.ConvertAll(plan.Assets, asset => asset.Input.Length > 0 ? asset.Input[period] : 0);

    /// <summary>Fills the stack, and leaves in <paramref name="power"/> each asset slot's MW if no step is taken.</summary>
    public void Offer(int period, bool isRealTime, ReadOnlySpan<AssetState> states, ReadOnlySpan<double> inputs, OfferStack stack, Span<double> power)
    {
        stack.Begin(isRealTime, values.Energy[period], values.Reserve[period]);
        foreach (var a in electric)
        {
            (stack.Slot, stack.VariesByScenario) = (Slots.FirstAsset + a, plan.Assets[a].VariesByScenario[period]);
            power[Slots.FirstAsset + a] = states[a].IsOut ? 0 : operators[a].Offer(period, states[a], inputs[a], stack);
        }

        hub?.Offer(period, states, inputs, stack, power);
    }

    /// <summary>Runs the assets at each slot's power, and the reserve in <paramref name="outputs"/>. Returns what is unserved, spilled and dumped.</summary>
    public PositionRecord Deliver(int period, Span<AssetState> states, ReadOnlySpan<double> inputs, ReadOnlySpan<double> power, Span<AssetOutput> outputs)
    {
        var spilled = -power[Slots.Spilled];
        for (var a = 0; a < outputs.Length; a++)
        {
            outputs[a].IsOut = states[a].IsOut;
        }

        foreach (var a in electric)
        {
            outputs[a].Power = power[Slots.FirstAsset + a];
            operators[a].Deliver(period, ref states[a], inputs[a], ref outputs[a]);
            spilled += outputs[a].Spilled;
        }

        // A bid drops slivers at the tolerance, and a few of them are not a shortage.
        static double Real(double amount) => amount > 10 * Block.Tolerance ? amount : 0;
        var heat = hub?.Deliver(period, states, inputs, power, outputs) ?? 0;
        return new PositionRecord(default, default, Real(power[Slots.Unserved]), Real(spilled), Real(-heat), Real(heat));
    }

    /// <summary>What its stores hold beyond their initial energy.</summary>
    public EnergyByCarrier Surplus(ReadOnlySpan<AssetState> states)
    {
        var (electricity, heat) = (0.0, 0.0);
        for (var a = 0; a < operators.Length; a++)
        {
            var (energy, flows) = (operators[a].SurplusEnergy(states[a]), microgrid.Assets[a].Conversion);
            (electricity, heat) = (electricity + (flows.Power * energy), heat + (flows.Heat * energy));
        }

        return new EnergyByCarrier(electricity, heat);
    }

    /// <summary>Where the plan expects the grid to set the price, real time is expected to differ as the grid's forecasts do.</summary>
    private static double RealTimeSpread(MarketSetup setup, int period, double value) =>
        setup.ForecastOffer(period) is var offer && value > offer.ExportPrice - 1e-6 && value < offer.ImportPrice + 1e-6
            ? setup.RealTimeForecastOffer(period).WholesalePrice - offer.WholesalePrice ?? 0
            : 0;
}
