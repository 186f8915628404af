using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>Bids a battery or a heat store at its storage values. Power is positive while it discharges.</summary>
internal sealed class StoreOperator : PackOperator
{
    // Under cycle ageing, its charge and its discharge are each offered in this many steps.
    private const int AgeingSteps = 4;

    private readonly Store store;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly double retention;
    private readonly double reserveLimit;
    private readonly double laterWear;
    private readonly StorageValues storageValues;

    // These two serve while the feeder is out, and while the microgrid's connection is.
    private readonly IslandValues? withNeighbours;
    private readonly IslandValues? alone;

    // Under ride_through_hours, energy below the floor is worth just less than any load. In an island, loads bid the
    // cap.
    private readonly Func<int, int, double>? floorAfter;
    private readonly (double Connected, double Islanded) floorPrices;

    // Only the metaheuristics need these.
    private ReachableStates? restoresInitial;

    /// <param name="store">Its keys.</param>
    /// <param name="plan">Its plan.</param>
    /// <param name="context">What it knows.</param>
    /// <param name="laterWear">What its storage values allow for ageing, per MWh charged or discharged.</param>
    public StoreOperator(Store store, AssetPlan plan, OperatingContext context, double laterWear = 0)
    {
        this.laterWear = laterWear;
        floorAfter = context.RideThroughFloor;
        floorPrices = (
            context.ScarcityPrice - (2 * context.Rules.Tick),
            context.Rules.PriceCap - (2 * context.Rules.Tick)
        );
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
        Tables MakeTables()
        {
            var usual = new StorageValues(problem, context);
            IslandValues? In(IslandOutlook? island) =>
                island is null ? null : new(store, usual, island, context.Timeline);
            return new Tables(usual, In(context.WithNeighbours), In(context.Alone));
        }

        (storageValues, withNeighbours, alone) = context.Once(store, plan, MakeTables);
    }

    /// <summary>Its state is its state of charge, in MWh.</summary>
    public override double PlannedState(int period) =>
        period > 0 ? plan.StateOfCharge[period - 1] : store.InitialStateOfCharge;

    public override double Offer(in AssetConditions now, double state, OfferStack stack) =>
        Offer(now, state, stack, ageingAt: null);

    /// <summary>
    /// The same for a battery that ages. The function gives the cost of its cycles if the period ends at some MWh.
    /// </summary>
    public double Offer(in AssetConditions now, double state, OfferStack stack, Func<double, double>? ageingAt)
    {
        var t = now.Period;
        var retained = AfterSelfDischarge(state);
        var low = Math.Min(0, Math.Max(-store.MaxCharge, PowerToDraw(retained - store.Capacity)));
        var high = Math.Max(0, Math.Min(store.MaxDischarge, PowerToDraw(retained - store.MinEnergy)));

        var islandValue =
            now.Islanding.Periods == 0 ? null : (now.Islanding.IsCutOff ? alone : withNeighbours)?.After(t);
        // Off its planned state of charge the storage value decides, and only a tie leads back to the plan.
        var isOnPlan = new StorageState(state).IsAt(new StorageState(PlannedState(t)));
        var planned = new PlannedDispatch(isOnPlan ? plan.Power[t] : PowerToDraw(retained - plan.StateOfCharge[t]))
        {
            ReserveCapableAbove = high - reserveLimit,
            PlannedReserveAbove = high - plan.Reserve[t],
            IsBinding = isOnPlan && islandValue is null && !storageValues.ForeseesScarcity(t, stack.IsRealTime),
        };
        var top = high;
        if (floorAfter is not null)
        {
            var floor = floorAfter(t, islandValue is null ? 0 : now.Islanding.Periods);
            var floorPrice = islandValue is null ? floorPrices.Connected : floorPrices.Islanded;
            top = Math.Clamp(PowerToDraw(retained - floor), low, high);
            stack.Add(
                top,
                0,
                floorPrice * store.ChargeEfficiency * store.DischargeEfficiency,
                planned with
                {
                    IsBinding = false,
                }
            );
            stack.Add(Math.Max(0, top), high, floorPrice, planned with { IsBinding = false, IsForOwnLoad = true });
        }

        var value = islandValue ?? storageValues.After(t, stack.IsRealTime);
        var charging = new StorageTransition(retained, store.ChargeEfficiency, hours);
        var discharging = new StorageTransition(retained, 1 / store.DischargeEfficiency, hours);
        if (ageingAt is null)
        {
            charging.Offer(stack, value, low, double.MinNative(0, top), -store.Cost, planned);
            discharging.Offer(stack, value, 0, top, store.Cost, planned);
            return low;
        }

        OfferInSteps(charging, stack, value, (low, Math.Min(0, top)), -store.Cost, planned, ageingAt);
        OfferInSteps(discharging, stack, value, (0, top), store.Cost, planned, ageingAt);
        return low;
    }

    public override void Deliver(int period, in ConditionsPack now, ref Pack state, ref OutputPack output)
    {
        // Eq. (S1).
        var power = output.Power;
        var retained = state - ((1 - retention) * (state - store.MinEnergy));
        state =
            retained
            - (hours * Pack.Where(power > 0, power / store.DischargeEfficiency, power * store.ChargeEfficiency));
        output.StateOfCharge = state;
        output.Cost = hours * store.Cost * Pack.Abs(power);
    }

    public override double SurplusEnergy(double state) => hours * PowerToDraw(state - store.InitialStateOfCharge);

    public override (double Low, double High)? RangeToRestoreInitialState(in AssetConditions now, double state)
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

    private void OfferInSteps(
        StorageTransition transition,
        OfferStack stack,
        ConcaveFunction value,
        (double Low, double High) range,
        double cost,
        in PlannedDispatch planned,
        Func<double, double> ageingAt
    )
    {
        var width = (range.High - range.Low) / AgeingSteps;
        for (var step = 0; step < AgeingSteps && width > Block.Tolerance; step++)
        {
            var from = range.Low + (step * width);
            var ageing =
                ageingAt(transition.Idle - EnergyDrawn(from + width)) - ageingAt(transition.Idle - EnergyDrawn(from));
            transition.Offer(stack, value, from, from + width, cost + (ageing / (hours * width)), planned);
        }
    }

    private double AfterSelfDischarge(double state) => state - ((1 - retention) * (state - store.MinEnergy));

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
            hours
            * ((price * power) - ((store.Cost + laterWear) * Math.Abs(power)) - (penalty * Math.Abs(power - planned)));
        double[] breakpoints = [-store.MaxCharge, Math.Min(planned, 0), Math.Max(planned, 0), store.MaxDischarge];
        return ConcaveFunction.EnvelopeOf(breakpoints.Select(power => (EnergyDrawn(power), Reward(power))));
    }

    private sealed record Tables(StorageValues Usual, IslandValues? WithNeighbours, IslandValues? Alone);
}
