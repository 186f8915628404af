using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets;

/// <summary>
/// Bids a hydrogen plant at the storage value of its tank. It runs as a pumped hydro plant does, with the electrolyser
/// for the pump. Power is positive while the fuel cell runs.
/// </summary>
internal sealed class HydrogenOperator : AssetOperator<HydrogenOperator.State>
{
    private readonly Hydrogen plant;
    private readonly AssetPlan plan;
    private readonly OperatingContext context;
    private readonly double hours;
    private readonly Tables values;

    public HydrogenOperator(Hydrogen plant, AssetPlan plan, OperatingContext context)
    {
        this.plant = plant;
        this.plan = plan;
        this.context = context;
        hours = context.Timeline.Hours;
        if (context.IsResponsive && ((ICommittable)plant).HasChoice)
        {
            int[] statuses =
            [
                plant.CommitsElectrolyser ? Statuses.Pumping : Statuses.Off,
                Statuses.Off,
                plant.CommitsFuelCell ? Statuses.On : Statuses.Off,
            ];
            CommitmentRules = new CommitmentRules(plan.Mode, [.. statuses.Distinct()], Fallback: Statuses.Off);
        }

        values = context.Once(plant, plan, MakeTables);
    }

    internal override CommitmentRules? CommitmentRules { get; }

    public override State PlannedState(int period) =>
        period > 0
            ? new(plan.StateOfCharge[period - 1], plan.Mode[period - 1])
            : new(plant.Rating.Initial, Statuses.Off);

    public override double Offer(in AssetConditions now, in State state, OfferStack stack)
    {
        var t = now.Period;
        var status = StatusIn(now, state);
        var (low, high) = RangeIn(status, t, state);
        var isOnPlan = IsOnPlan(t, state) && status == plan.Mode[t];
        var planned = new PlannedDispatch(plan.Power[t])
        {
            IsBinding = isOnPlan && now.Islanding.Periods == 0 && !values.Tank.ForeseesScarcity(t, stack.IsRealTime),
        };
        var value = values.BeforeLoss(t, stack.IsRealTime);
        Electrolysis(t, state).Offer(stack, value, low, Math.Min(0, high), -plant.Cost, planned);
        FuelCell(t, state).Offer(stack, value, Math.Max(0, low), high, plant.Cost, planned);

        // The electrolyser's minimum is firm, but it is cut just before load is.
        var firmPrice = Math.Min(context.SheddingCost.Lowest, context.Rules.PriceCap) - (2 * context.Rules.Tick);
        stack.Add(high, 0, firmPrice, planned with { IsFirm = true });
        stack.AddMustRun(Math.Max(0, low));
        return low;
    }

    public override void Deliver(in AssetConditions now, ref State state, ref AssetOutput output)
    {
        var t = now.Period;
        var status = StatusIn(now, state);
        if (status == Statuses.Pumping && -output.Power < plant.ElectrolyserMinPower - context.Tolerance)
        {
            // An electrolyser that gets less than its minimum stops, and what it was awarded is spilled.
            output.Spilled = Math.Max(0, -output.Power);
            output.Power = 0;
            status = Statuses.Off;
        }

        // Demand is given up where the tank runs dry, or where hydrogen is worth more in it.
        var level = LevelAfter(t, state, output.Power);
        var followsPlan = IsOnPlan(t, state) && Math.Abs(output.Power - plan.Power[t]) <= context.Tolerance;
        var wanted = followsPlan ? plan.StateOfCharge[t] : values.KeptFromDemand[t];
        var lost = Math.Min(hours * plant.Demand[t], Math.Max(0, wanted - level));
        lost = lost > context.Tolerance ? lost : 0;

        output.LostLoad = lost / hours;
        output.StateOfCharge = level + lost;
        output.On = status != Statuses.Off;
        output.Cost = StartCost(state.Status, status) + (hours * plant.Cost * Math.Abs(output.Power));
        state = new State(level + lost, status);
    }

    public override double SurplusEnergy(in State state) =>
        state.Tank - plant.Rating.Initial is var surplus && surplus > 0
            ? surplus * plant.FuelCellEfficiency
            : surplus / plant.ElectrolyserEfficiency;

    internal override double CostAtLowestOutput(in AssetConditions now, in State state, bool isRealTime)
    {
        var t = now.Period;
        var status = StatusIn(now, state);
        if (status != ScheduledIn(now))
        {
            return double.PositiveInfinity;
        }

        var low = RangeIn(status, t, state).Low;
        var hydrogenUsed = values
            .BeforeLoss(t, isRealTime)
            .Rise(LevelAfter(t, state, low), LevelAfter(t, state, power: 0));
        return StartCost(state.Status, status) + hydrogenUsed + (hours * plant.Cost * Math.Abs(low));
    }

    /// <summary>Leaving a status may cost a start in the next period, where the plan wants it.</summary>
    internal override double ValueAfter(int period, CommitmentState state, bool isRealTime) =>
        period + 1 < plan.Mode.Length ? -StartCost(state.Status ?? Statuses.Off, plan.Mode[period + 1]) : 0;

    private int ScheduledIn(in AssetConditions now) =>
        now.Commitment.IsSet ? now.Commitment.Status : plan.Mode[now.Period];

    /// <summary>The tank may lack the room, or the hydrogen, for even the minimum of the scheduled status.</summary>
    private int StatusIn(in AssetConditions now, in State state)
    {
        var status = ScheduledIn(now);
        var canRun =
            status == Statuses.On
                ? state.Tank >= (hours * plant.FuelCellMinPower / plant.FuelCellEfficiency) - context.Tolerance
                : LevelAfter(now.Period, state, -plant.ElectrolyserMinPower) <= plant.Capacity + context.Tolerance;
        return canRun && !now.IsOut ? status : Statuses.Off;
    }

    /// <summary>The MW that a status allows, without regard to the tank.</summary>
    private (double Low, double High) LimitsOf(int status) =>
        status switch
        {
            Statuses.Pumping => (-plant.ElectrolyserPower, -plant.ElectrolyserMinPower),
            Statuses.On => (plant.FuelCellMinPower, plant.FuelCellPower),
            _ => (
                plant.CommitsElectrolyser ? 0 : -plant.ElectrolyserPower,
                plant.CommitsFuelCell ? 0 : plant.FuelCellPower
            ),
        };

    private (double Low, double High) RangeIn(int status, int period, in State state)
    {
        var (low, high) = LimitsOf(status);
        var fillsTank = Math.Min(0, Electrolysis(period, state).PowerToReach(plant.Capacity));
        var emptiesTank = Math.Max(0, state.Tank) * plant.FuelCellEfficiency / hours;
        return (Math.Clamp(fillsTank, low, high), Math.Clamp(emptiesTank, low, high));
    }

    private bool IsOnPlan(int period, in State state) =>
        new StorageState(state.Tank).IsAt(new StorageState(PlannedState(period).Tank));

    private double StartCost(int before, int status) =>
        status == before ? 0
        : status == Statuses.Pumping ? plant.ElectrolyserStartCost
        : status == Statuses.On ? plant.FuelCellStartCost
        : 0;

    /// <summary>The tank's MWh after a period if all demand were served. They may be negative.</summary>
    private double LevelAfter(int period, in State state, double power) =>
        state.Tank
        - (hours * plant.Demand[period])
        - (hours * power * (power > 0 ? 1 / plant.FuelCellEfficiency : plant.ElectrolyserEfficiency));

    private StorageTransition Electrolysis(int period, in State state) =>
        new(LevelAfter(period, state, power: 0), plant.ElectrolyserEfficiency, hours);

    private StorageTransition FuelCell(int period, in State state) =>
        new(LevelAfter(period, state, power: 0), 1 / plant.FuelCellEfficiency, hours);

    private Tables MakeTables()
    {
        var problem = new StorageProblem(0, plant.Capacity, plant.Rating.Initial, PeriodReward)
        {
            Efficiency = (plant.ElectrolyserEfficiency, plant.FuelCellEfficiency),
            CarriedOver = plan.StateOfCharge,
        };
        var tank = new StorageValues(problem, context);
        var whole = context.Timeline.Whole;
        ConcaveFunction[] BeforeLoss(bool isRealTime) =>
            whole.Map(t =>
                tank.After(t, isRealTime)
                    .Convolve(
                        new ConcaveFunction(-hours * plant.Demand[t], [(hours * plant.Demand[t], context.LostLoadCost)])
                    )
            );
        return new Tables(
            tank,
            BeforeLoss(false),
            BeforeLoss(true),
            whole.Map(t => tank.After(t, isRealTime: true).EndOfSlopesAbove(context.LostLoadCost))
        );
    }

    /// <summary>
    /// Eq. (V2), with the demand as one more use. It leaves out minimum loads, starts and the penalty.
    /// </summary>
    private ConcaveFunction PeriodReward(int period, double price, double penalty)
    {
        var (low, high) =
            plant.IsExcludedForOutageRisk(period) ? (0, 0)
            : CommitmentRules is null ? LimitsOf(plan.Mode[period])
            : (-plant.ElectrolyserPower, plant.FuelCellPower);
        var made = hours * plant.ElectrolyserEfficiency * Math.Max(0, -low);
        (double Length, double Slope)[] uses =
        [
            (hours * plant.Demand[period], context.LostLoadCost),
            (made, (price + plant.Cost) / plant.ElectrolyserEfficiency),
            (hours * Math.Max(0, high) / plant.FuelCellEfficiency, (price - plant.Cost) * plant.FuelCellEfficiency),
        ];
        return new ConcaveFunction(-made, uses.OrderByDescending(use => use.Slope));
    }

    /// <param name="Tank">In MWh.</param>
    /// <param name="Status">The one of <see cref="Statuses"/> that it had in the period before.</param>
    internal readonly record struct State(double Tank, int Status);

    /// <param name="Tank">The storage values.</param>
    /// <param name="DayAhead">By period, the same against the level before any demand is given up.</param>
    /// <param name="RealTime">Likewise.</param>
    /// <param name="KeptFromDemand">By period, the MWh up to which hydrogen is worth more than its demand.</param>
    private sealed record Tables(
        StorageValues Tank,
        ConcaveFunction[] DayAhead,
        ConcaveFunction[] RealTime,
        double[] KeptFromDemand
    )
    {
        public ConcaveFunction BeforeLoss(int period, bool isRealTime) => (isRealTime ? RealTime : DayAhead)[period];
    }
}
