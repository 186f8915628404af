using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets;

/// <summary>Bids a battery or a heat store at its storage values. Power is positive while it discharges.</summary>
internal sealed class StoreOperator : AssetOperator<StorageState>
{
    private readonly Store store;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly double retention;
    private readonly double reserveLimit;
    private readonly StorageValues storageValues;

    // Only the metaheuristics need these.
    private ReachableStates? restoresInitial;

    public StoreOperator(Store store, AssetPlan plan, OperatingContext context)
    {
        this.store = store;
        this.plan = plan;
        hours = context.Timeline.Hours;
        retention = store.Retention(hours);
        reserveLimit = store.ReserveLimit;

        // The energy up to this state of charge also backs reserve, in each period that it stays in the store.
        var backsReserve = store.MinEnergy + EnergyDrawn(Math.Min(reserveLimit, store.MaxDischarge));
        ConcaveFunction AddReserveIncome(int t, ConcaveFunction value) =>
            reserveLimit > 0
                ? value.AddSlopeBelow(backsReserve, context.ReserveValue[t] * store.DischargeEfficiency)
                : value;

        var problem = new StorageProblem(store.MinEnergy, store.Capacity, store.InitialStateOfCharge, PeriodReward)
        {
            Retention = retention,
            CarriedOver = store.Cycle == Cycle.Study ? plan.StateOfCharge : null,
            Efficiency = (store.ChargeEfficiency, store.DischargeEfficiency),
            AddReserveIncome = AddReserveIncome,
        };
        storageValues = context.Once(store, plan, () => new StorageValues(problem, context));
    }

    public override StorageState PlannedState(int period) =>
        new(period > 0 ? plan.StateOfCharge[period - 1] : store.InitialStateOfCharge);

    public override double Offer(in AssetConditions now, in StorageState state, OfferStack stack)
    {
        var t = now.Period;
        var retained = AfterSelfDischarge(state);
        var low = Math.Min(0, Math.Max(-store.MaxCharge, PowerToDraw(retained - store.Capacity)));
        var high = Math.Max(0, Math.Min(store.MaxDischarge, PowerToDraw(retained - store.MinEnergy)));

        // Off its planned state of charge the storage value decides, and only a tie leads back to the plan.
        var isOnPlan = state.IsAt(PlannedState(t));
        var planned = new PlannedDispatch(isOnPlan ? plan.Power[t] : PowerToDraw(retained - plan.StateOfCharge[t]))
        {
            ReserveCapableAbove = high - reserveLimit,
            PlannedReserveAbove = high - plan.Reserve[t],
            IsBinding = isOnPlan && !storageValues.ForeseesScarcity(t, stack.IsRealTime),
        };
        var value = storageValues.After(t, stack.IsRealTime);
        var charging = new StorageTransition(retained, store.ChargeEfficiency, hours);
        var discharging = new StorageTransition(retained, 1 / store.DischargeEfficiency, hours);
        charging.Offer(stack, value, low, 0, -store.Cost, planned);
        discharging.Offer(stack, value, 0, high, store.Cost, planned);
        return low;
    }

    public override void Deliver(in AssetConditions now, ref StorageState state, ref AssetOutput output)
    {
        state = new StorageState(AfterSelfDischarge(state) - EnergyDrawn(output.Power));
        output.StateOfCharge = state.StateOfCharge;
        output.Cost = hours * store.Cost * Math.Abs(output.Power);
    }

    public override double SurplusEnergy(in StorageState state) =>
        hours * PowerToDraw(state.StateOfCharge - store.InitialStateOfCharge);

    internal override (double Low, double High)? RangeToRestoreInitialState(
        in AssetConditions now,
        in StorageState state
    )
    {
        restoresInitial ??= new ReachableStates(
            plan.Power.Length,
            limits: (store.MinEnergy, store.Capacity),
            atEnd: (store.InitialStateOfCharge, store.InitialStateOfCharge),
            retention,
            t =>
                store.IsExcludedForOutageRisk(t)
                    ? (0, 0)
                    : (EnergyDrawn(-store.MaxCharge), EnergyDrawn(store.MaxDischarge))
        );
        var (min, max) = restoresInitial[now.Period];
        var retained = AfterSelfDischarge(state);
        return (PowerToDraw(retained - max), PowerToDraw(retained - min));
    }

    private double AfterSelfDischarge(in StorageState state) =>
        state.StateOfCharge - ((1 - retention) * (state.StateOfCharge - store.MinEnergy));

    /// <summary>The MWh that leave the store at a given power. They are negative while it charges.</summary>
    private double EnergyDrawn(double power) =>
        hours * (power > 0 ? power / store.DischargeEfficiency : power * store.ChargeEfficiency);

    /// <summary>The inverse of <see cref="EnergyDrawn"/>.</summary>
    private double PowerToDraw(double energy) =>
        (energy > 0 ? energy * store.DischargeEfficiency : energy / store.ChargeEfficiency) / hours;

    /// <summary>Eq. (V2).</summary>
    private ConcaveFunction PeriodReward(int period, double price, double penalty)
    {
        if (store.IsExcludedForOutageRisk(period))
        {
            return new ConcaveFunction(0, []);
        }

        var planned = Math.Clamp(plan.Power[period], -store.MaxCharge, store.MaxDischarge);
        double Reward(double power) =>
            hours * ((price * power) - (store.Cost * Math.Abs(power)) - (penalty * Math.Abs(power - planned)));
        double[] breakpoints = [-store.MaxCharge, Math.Min(planned, 0), Math.Max(planned, 0), store.MaxDischarge];
        return ConcaveFunction.EnvelopeOf(breakpoints.Select(power => (EnergyDrawn(power), Reward(power))));
    }
}
