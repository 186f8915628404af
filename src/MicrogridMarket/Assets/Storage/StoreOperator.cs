using System.Runtime.CompilerServices;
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

    public override Pack Offer(in RunPack runs, in ConditionsPack now, in Pack state, StackPack stack)
    {
        if (!runs.MayBeIslanded)
        {
            return Offer(runs.Period, default, state, stack, ageingAt: null);
        }

        // Each island has storage values and a floor of its own.
        var offering = stack.Runs;
        var first = stack.Segments.Count;
        Pack lowest = 0;
        foreach (var lane in offering)
        {
            stack.Open(lane, first);
            lowest = Offer(runs.Period, runs.IslandingOf(lane), state, stack, ageingAt: null);
        }

        stack.Reopen(offering);
        return lowest;
    }

    /// <summary>Offers in runs that are all islanded alike, and returns its MW if no segment is taken.</summary>
    /// <param name="t">The study's period.</param>
    /// <param name="islanding">Those runs'.</param>
    /// <param name="state">Its MWh.</param>
    /// <param name="stack">Takes the segments.</param>
    /// <param name="ageingAt">
    /// For one run of a battery that ages: the cost of its cycles if the period ends at some MWh.
    /// </param>
    public Pack Offer(int t, Islanding islanding, in Pack state, StackPack stack, Func<double, double>? ageingAt)
    {
        var retained = AfterSelfDischarge(state);
        var low = Pack.Min(Pack.Max(-store.MaxCharge, PowerToDraw(retained - store.Capacity)), 0);
        var high = Pack.Max(Pack.Min(store.MaxDischarge, PowerToDraw(retained - store.MinEnergy)), 0);
        var islandValue = islanding.Periods == 0 ? null : (islanding.IsCutOff ? alone : withNeighbours)?.After(t);

        // Off its planned state of charge the storage value decides, and only a tie leads back to the plan.
        var isOnPlan = Pack.Abs(state - PlannedState(t)) < StorageState.Tolerance;
        var planned = new PlannedPack(
            Pack.Where(isOnPlan, plan.Power[t], PowerToDraw(retained - plan.StateOfCharge[t]))
        )
        {
            ReserveCapableAbove = high - reserveLimit,
            PlannedReserveAbove = high - plan.Reserve[t],
            IsBinding = isOnPlan & (islandValue is null && !storageValues.ForeseesScarcity(t, stack.IsRealTime)),
        };
        var top = high;
        if (floorAfter is not null)
        {
            var floor = floorAfter(t, islandValue is null ? 0 : islanding.Periods);
            top = Pack.Clamp(PowerToDraw(retained - floor), low, high);
            OfferBelowFloor(
                stack,
                top,
                high,
                islandValue is null ? floorPrices.Connected : floorPrices.Islanded,
                planned
            );
        }

        var value = islandValue ?? storageValues.After(t, stack.IsRealTime);
        var charging = new TransitionPack(retained, store.ChargeEfficiency, hours);
        var discharging = new TransitionPack(retained, 1 / store.DischargeEfficiency, hours);
        if (ageingAt is null)
        {
            charging.Offer(stack, value, low, Pack.Min(0, top), -store.Cost, planned);
            discharging.Offer(stack, value, 0, top, store.Cost, planned);
            return low;
        }

        var inSteps = new AgeingOffer(this, stack, value, retained, ageingAt);
        inSteps.Add(charging, low, Pack.Min(0, top), -store.Cost, planned);
        inSteps.Add(discharging, 0, top, store.Cost, planned);
        return low;
    }

    public override void Deliver(int period, in ConditionsPack now, ref Pack state, ref OutputPack output)
    {
        // Eq. (S1).
        var power = output.Power;
        state = AfterSelfDischarge(state) - EnergyDrawn(power);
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
        var retained = AfterSelfDischarge(state).First;
        return (PowerToDraw(retained - max), PowerToDraw(retained - min));
    }

    /// <summary>
    /// Below the floor of <c>ride_through_hours</c> it charges at almost any price, and serves only its own load.
    /// </summary>
    private void OfferBelowFloor(StackPack stack, Pack top, Pack high, double price, PlannedPack planned)
    {
        planned.IsBinding = false;
        stack.Add(top, 0, price * store.ChargeEfficiency * store.DischargeEfficiency, planned);
        planned.IsForOwnLoad = true;
        stack.Add(Pack.Max(0, top), high, price, planned);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pack AfterSelfDischarge(Pack state) => state - ((1 - retention) * (state - store.MinEnergy));

    /// <summary>The MWh that leave the store at a given power. They are negative while it charges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pack EnergyDrawn(Pack power) =>
        hours * Pack.Where(power > 0, power / store.DischargeEfficiency, power * store.ChargeEfficiency);

    /// <summary>The inverse of <see cref="EnergyDrawn(Pack)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pack PowerToDraw(Pack energy) =>
        Pack.Where(energy > 0, energy * store.DischargeEfficiency, energy / store.ChargeEfficiency) / hours;

    private double EnergyDrawn(double power) => EnergyDrawn((Pack)power).First;

    private double PowerToDraw(double energy) => PowerToDraw((Pack)energy).First;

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

    /// <summary>
    /// Offers a range in steps that each bear their own ageing. All its lanes stand for the same run.
    /// </summary>
    private readonly struct AgeingOffer(
        StoreOperator owner,
        StackPack stack,
        ConcaveFunction value,
        Pack retained,
        Func<double, double> ageingAt
    )
    {
        public void Add(in TransitionPack transition, Pack low, Pack high, double cost, in PlannedPack planned)
        {
            var width = (high - low).First / AgeingSteps;
            for (var step = 0; step < AgeingSteps && width > Block.Tolerance; step++)
            {
                var from = low.First + (step * width);
                var ageing =
                    ageingAt(retained.First - owner.EnergyDrawn(from + width))
                    - ageingAt(retained.First - owner.EnergyDrawn(from));
                transition.Offer(stack, value, from, from + width, cost + (ageing / (owner.hours * width)), planned);
            }
        }
    }

    private sealed record Tables(StorageValues Usual, IslandValues? WithNeighbours, IslandValues? Alone);
}
