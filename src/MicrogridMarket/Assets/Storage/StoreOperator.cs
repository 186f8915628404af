using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets.Storage;

internal sealed class StoreOperator : AssetOperator
{
    private readonly Store store;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly double retention;
    private readonly double mostReserve;
    private readonly StorageValues worth;
    private ReachableStates? home;

    public StoreOperator(Store store, AssetPlan plan, OperatingContext context)
    {
        (this.store, this.plan, hours) = (store, plan, context.Timeline.Hours);
        (retention, mostReserve) = (store.Retention(hours), store.ReserveLimit);

        // The lowest part of the store also backs reserve, in each period that it stays there.
        var backsReserve = store.MinEnergy + Drawn(Math.Min(mostReserve, store.MaxDischarge));
        worth = new StorageValues(store.MinEnergy, store.Capacity, store.InitialStateOfCharge, retention, context, Earnings, (t, curve) =>
            mostReserve > 0 ? curve.SteeperBelow(backsReserve, context.ReserveValue[t] * store.DischargeEfficiency) : curve);
    }

    public override AssetState PlannedState(int period) => new(0, period > 0 ? plan.StateOfCharge[period - 1] : store.InitialStateOfCharge);

    public override double Offer(int period, in AssetState state, double input, OfferStack stack)
    {
        var level = Kept(state.Stored);
        var low = Math.Min(0, Math.Max(-store.MaxCharge, PowerToDraw(level - store.Capacity)));
        var high = Math.Max(0, Math.Min(store.MaxDischarge, PowerToDraw(level - store.MinEnergy)));

        // Off its planned level, the worth of the energy decides, and only a tie leads back to the plan.
        var isOnPlan = Math.Abs(state.Stored - PlannedState(period).Stored) < 1e-6;
        var planned = new PlannedDispatch(isOnPlan ? plan.Power[period] : PowerToDraw(level - plan.StateOfCharge[period]))
        {
            ReserveFrom = Math.Max(0, high - mostReserve),
            HeldFrom = high - plan.Reserve[period],
            IsBinding = isOnPlan,
        };

        var curve = worth.After(period, stack.IsRealTime);
        new StorageTransition(level, store.ChargeEfficiency, hours).Offer(stack, curve, low, 0, -store.Cost, planned);
        new StorageTransition(level, 1 / store.DischargeEfficiency, hours).Offer(stack, curve, 0, high, store.Cost, planned);
        return low;
    }

    public override void Deliver(int period, ref AssetState state, double input, ref AssetOutput output)
    {
        state.Stored = Kept(state.Stored) - Drawn(output.Power);
        output.StateOfCharge = state.Stored;
        output.Cost = hours * store.Cost * Math.Abs(output.Power);
    }

    public override double SurplusEnergy(in AssetState state) => state.Stored - store.InitialStateOfCharge;

    public override (double Low, double High)? RangeToRestoreInitialState(int period, in AssetState state, double input)
    {
        home ??= new ReachableStates(plan.Power.Length, (store.MinEnergy, store.Capacity), (store.InitialStateOfCharge, store.InitialStateOfCharge), retention, t =>
            store.IsLeftOut(t) ? (0, 0) : (Drawn(-store.MaxCharge), Drawn(store.MaxDischarge)));
        return (PowerToDraw(Kept(state.Stored) - home[period].Ceiling), PowerToDraw(Kept(state.Stored) - home[period].Floor));
    }

    private double Kept(double level) => level - ((1 - retention) * (level - store.MinEnergy));

    /// <summary>The MWh that leave the store at a given power; negative when it charges.</summary>
    private double Drawn(double power) => hours * (power > 0 ? power / store.DischargeEfficiency : power * store.ChargeEfficiency);

    private double PowerToDraw(double energy) => (energy > 0 ? energy * store.DischargeEfficiency : energy / store.ChargeEfficiency) / hours;

    /// <summary>What a period earns, against the energy drawn from the store.</summary>
    private ConcaveFunction Earnings(int period, double price, double penalty)
    {
        if (store.IsLeftOut(period))
        {
            return new ConcaveFunction(0, []);
        }

        var planned = Math.Clamp(plan.Power[period], -store.MaxCharge, store.MaxDischarge);
        double[] powers = [-store.MaxCharge, Math.Min(planned, 0), Math.Max(planned, 0), store.MaxDischarge];
        return ConcaveFunction.EnvelopeOf(powers.Select(power => (
            Drawn(power), hours * ((price * power) - (store.Cost * Math.Abs(power)) - (penalty * Math.Abs(power - planned))))));
    }
}
