using MicrogridMarket.Assets.Storage;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Assets.PumpedHydros;

/// <summary>Keeps the planned modes while the water allows. Levels are in MWh.</summary>
internal sealed class PumpedHydroOperator : AssetOperator
{
    private readonly PumpedHydro plant;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly double tolerance;
    private readonly double minPump;
    private readonly double pumpPrice;
    private readonly (double Least, double Start, double Most) levels;
    private readonly StorageValues worth;

    // The levels after each period from which all later modes can still be kept.
    private readonly ReachableStates corridor;
    private ReachableStates? home;

    public PumpedHydroOperator(PumpedHydro plant, AssetPlan plan, OperatingContext context)
    {
        (this.plant, this.plan, hours, minPump, levels) = (plant, plan, context.Timeline.Hours, plant.MinPump ?? plant.MaxPump, plant.Levels);
        tolerance = context.Tolerance;

        // The pump is firm, but is cut just before load is.
        pumpPrice = Math.Min(context.Microgrid.SheddingCost(context.Rules), context.Rules.PriceCap) - (2 * context.Rules.Tick);
        corridor = CorridorTo(levels.Least, levels.Most);
        worth = new StorageValues(levels.Least, levels.Most, levels.Start, 1, context, Earnings);
    }

    public override AssetState PlannedState(int period) => new(0, period > 0 ? plan.StateOfCharge[period - 1] : levels.Start);

    public override double Offer(int period, in AssetState state, double input, OfferStack stack)
    {
        if (!Runs(period, state))
        {
            return 0;
        }

        // The reservoir's own limits come first; then the corridor, as far as it can still be reached.
        var (draw, (low, high)) = (DrawFrom(period, state.Stored), RangeOf(period));
        var top = Math.Clamp(draw.PowerToReach(levels.Least), low, high);
        low = Math.Clamp(draw.PowerToReach(corridor[period].Ceiling), low, top);
        high = Math.Clamp(draw.PowerToReach(corridor[period].Floor), low, top);
        var planned = new PlannedDispatch(Math.Min(high, draw.PowerToReach(plan.StateOfCharge[period]))) { IsBinding = Math.Abs(state.Stored - PlannedState(period).Stored) < 1e-6 };
        var curve = worth.After(period, stack.IsRealTime);
        if (plan.Mode[period] < 0)
        {
            draw.Offer(stack, curve, low, high, -plant.Cost, planned);
            stack.Add(high, 0, pumpPrice, planned with { IsFirm = true });
            return low;
        }

        planned = planned with { ReserveFrom = top - plant.MaxReserve, HeldFrom = top - plan.Reserve[period] };
        stack.AddMustRun(low);
        draw.Offer(stack, curve, low, high, plant.Cost, planned);
        stack.Add(Math.Max(high, planned.ReserveFrom), top, Block.None, planned);
        return low;
    }

    public override void Deliver(int period, ref AssetState state, double input, ref AssetOutput output)
    {
        var on = Runs(period, state);
        if (plan.Mode[period] < 0 && (output.Power > tolerance - minPump || output.Power >= 0))
        {
            (output.Spilled, output.Power, on) = (Math.Max(0, -output.Power), 0, false);
        }

        // A rounding remainder must not turn generating into pumping.
        output.Power = plan.Mode[period] > 0 ? Math.Max(0, output.Power) : output.Power;
        state.Stored -= on ? Drawn(period, output.Power) : 0;
        (output.On, output.StateOfCharge, output.Cost) = (on, state.Stored, hours * plant.Cost * Math.Abs(output.Power));
    }

    public override double SurplusEnergy(in AssetState state) => state.Stored - levels.Start;

    public override (double Low, double High)? RangeToRestoreInitialState(int period, in AssetState state, double input)
    {
        var (draw, (floor, ceiling)) = (DrawFrom(period, state.Stored), (home ??= CorridorTo(levels.Start, levels.Start))[period]);
        var (low, high) = Runs(period, state) ? RangeOf(period) : (0, 0);
        return (Math.Clamp(draw.PowerToReach(ceiling), low, high), Math.Clamp(draw.PowerToReach(floor), low, high));
    }

    private ReachableStates CorridorTo(double floor, double ceiling) =>
        new(plan.Mode.Length, (levels.Least, levels.Most), (floor, ceiling), 1, t => (Drawn(t, RangeOf(t).Low), Drawn(t, RangeOf(t).High)));

    /// <summary>After an outage or a cut, it may lack the water, or the room, for even the least of its mode.</summary>
    private bool Runs(int period, in AssetState state) => !state.IsOut && plan.Mode[period] switch
    {
        > 0 => state.Stored - Drawn(period, plant.MinPower) >= levels.Least - tolerance,
        < 0 => state.Stored - Drawn(period, -minPump) <= levels.Most + tolerance,
        _ => false,
    };

    private (double Low, double High) RangeOf(int period) => plan.Mode[period] switch { > 0 => (plant.MinPower, plant.MaxPower), < 0 => (-plant.MaxPump, -minPump), _ => (0, 0) };

    private StorageTransition DrawFrom(int period, double level) => plan.Mode[period] > 0 ? new(level - (hours * plant.NoLoad), 1, hours) : new(level, plant.PumpEfficiency, hours);

    private double Drawn(int period, double power) => hours * (plan.Mode[period] > 0 ? power + plant.NoLoad : power * plant.PumpEfficiency);

    private ConcaveFunction Earnings(int period, double price, double penalty)
    {
        var (low, high) = RangeOf(period);
        var planned = Math.Clamp(plan.Power[period], low, high);
        return ConcaveFunction.EnvelopeOf(((double[])[low, planned, high]).Select(power =>
            (Drawn(period, power), hours * ((price * power) - (plant.Cost * Math.Abs(power)) - (penalty * Math.Abs(power - planned))))));
    }
}
