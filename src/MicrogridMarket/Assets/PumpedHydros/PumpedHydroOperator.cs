using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Assets;

/// <summary>
/// Keeps the planned modes while the water allows, and bids at the water value. The reservoir is counted in MWh.
/// </summary>
internal sealed class PumpedHydroOperator : AssetOperator<StorageState>
{
    private readonly PumpedHydro plant;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly double tolerance;
    private readonly double minPump;
    private readonly double firmPumpPrice;
    private readonly (double Min, double Initial, double Max) reservoir;
    private readonly StorageValues waterValues;

    // The contents after each period from which all later modes can still be kept.
    private readonly ReachableStates keepsModes;

    // The same for also ending at the initial content. Only the metaheuristics need it.
    private ReachableStates? restoresInitial;

    public PumpedHydroOperator(PumpedHydro plant, AssetPlan plan, OperatingContext context)
    {
        this.plant = plant;
        this.plan = plan;
        hours = context.Timeline.Hours;
        tolerance = context.Tolerance;
        minPump = plant.MinPump ?? plant.MaxPump;
        reservoir = plant.Reservoir;

        // The pump is firm, but it is cut just before load is.
        firmPumpPrice = Math.Min(context.SheddingCost, context.Rules.PriceCap) - (2 * context.Rules.Tick);
        keepsModes = StatesThatReach(reservoir.Min, reservoir.Max);
        waterValues = new StorageValues(
            new StorageProblem(reservoir.Min, reservoir.Max, reservoir.Initial, PeriodReward)
            {
                Efficiency = (plant.PumpEfficiency, 1),
                CarriedOver = plant.Cycle == Cycle.Study ? plan.StateOfCharge : null,
            },
            context
        );
    }

    public override StorageState PlannedState(int period) =>
        new(period > 0 ? plan.StateOfCharge[period - 1] : reservoir.Initial);

    public override double Offer(in AssetConditions now, in StorageState state, OfferStack stack)
    {
        var t = now.Period;
        if (!CanRun(now, state))
        {
            return 0;
        }

        // The reservoir's own limits come first. Then come the later modes, as far as they can still be kept.
        var transition = TransitionFrom(t, state);
        var (low, high) = PowerRange(t);
        var maxOutput = Math.Clamp(transition.PowerToReach(reservoir.Min), low, high);
        low = Math.Clamp(transition.PowerToReach(keepsModes[t].Max), low, maxOutput);
        high = Math.Clamp(transition.PowerToReach(keepsModes[t].Min), low, maxOutput);

        var powerToPlan = Math.Min(high, transition.PowerToReach(plan.StateOfCharge[t]));
        var planned = new PlannedDispatch(powerToPlan)
        {
            IsBinding = state.IsAt(PlannedState(t)) && !waterValues.ForeseesScarcity(t, stack.IsRealTime),
        };
        var value = waterValues.After(t, stack.IsRealTime);
        if (plan.Mode[t] < 0)
        {
            transition.Offer(stack, value, low, high, -plant.Cost, planned);
            stack.Add(high, 0, firmPumpPrice, planned with { IsFirm = true });
            return low;
        }

        planned = planned with
        {
            ReserveCapableAbove = maxOutput - plant.MaxReserve,
            PlannedReserveAbove = maxOutput - plan.Reserve[t],
        };
        stack.AddMustRun(low);
        transition.Offer(stack, value, low, high, plant.Cost, planned);
        stack.Add(Math.Max(high, planned.ReserveCapableAbove), maxOutput, Block.None, planned);
        return low;
    }

    public override void Deliver(in AssetConditions now, ref StorageState state, ref AssetOutput output)
    {
        var mode = plan.Mode[now.Period];
        var on = CanRun(now, state);
        if (mode < 0 && (output.Power > tolerance - minPump || output.Power >= 0))
        {
            // A pump that gets less than its minimum stops, and what it was awarded is spilled.
            output.Spilled = Math.Max(0, -output.Power);
            output.Power = 0;
            on = false;
        }
        else if (mode > 0)
        {
            // A rounding remainder must not turn generating into pumping.
            output.Power = Math.Max(0, output.Power);
        }

        state = new StorageState(state.StateOfCharge - (on ? EnergyDrawn(now.Period, output.Power) : 0));
        output.On = on;
        output.StateOfCharge = state.StateOfCharge;
        output.Cost = hours * plant.Cost * Math.Abs(output.Power);
    }

    public override double SurplusEnergy(in StorageState state)
    {
        var surplus = state.StateOfCharge - reservoir.Initial;
        return surplus > 0 ? surplus : surplus / plant.PumpEfficiency;
    }

    internal override (double Low, double High)? RangeToRestoreInitialState(
        in AssetConditions now,
        in StorageState state
    )
    {
        restoresInitial ??= StatesThatReach(reservoir.Initial, reservoir.Initial);
        var transition = TransitionFrom(now.Period, state);
        var (min, max) = restoresInitial[now.Period];
        var (low, high) = CanRun(now, state) ? PowerRange(now.Period) : (0, 0);
        return (
            Math.Clamp(transition.PowerToReach(max), low, high),
            Math.Clamp(transition.PowerToReach(min), low, high)
        );
    }

    private ReachableStates StatesThatReach(double min, double max) =>
        new(plan.Mode.Length, (reservoir.Min, reservoir.Max), (min, max), retention: 1, t =>
            (EnergyDrawn(t, PowerRange(t).Low), EnergyDrawn(t, PowerRange(t).High))
        );

    /// <summary>
    /// After an outage or a cut, it may lack the water, or the room, for even the minimum of its mode.
    /// </summary>
    private bool CanRun(in AssetConditions now, in StorageState state) =>
        !now.IsOut
        && plan.Mode[now.Period] switch
        {
            > 0 => state.StateOfCharge - EnergyDrawn(now.Period, plant.MinPower) >= reservoir.Min - tolerance,
            < 0 => state.StateOfCharge - EnergyDrawn(now.Period, -minPump) <= reservoir.Max + tolerance,
            _ => false,
        };

    /// <summary>The MW that the planned mode allows. Pumping is negative.</summary>
    private (double Low, double High) PowerRange(int period) =>
        plan.Mode[period] switch
        {
            > 0 => (plant.MinPower, plant.MaxPower),
            < 0 => (-plant.MaxPump, -minPump),
            _ => (0, 0),
        };

    private StorageTransition TransitionFrom(int period, in StorageState state) =>
        plan.Mode[period] > 0
            ? new(state.StateOfCharge - (hours * plant.NoLoad), 1, hours)
            : new(state.StateOfCharge, plant.PumpEfficiency, hours);

    /// <summary>The MWh that leave the reservoir at a given power. They are negative while it pumps.</summary>
    private double EnergyDrawn(int period, double power) =>
        hours * (plan.Mode[period] > 0 ? power + plant.NoLoad : power * plant.PumpEfficiency);

    /// <summary>Eq. (V2), within the planned mode.</summary>
    private ConcaveFunction PeriodReward(int period, double price, double penalty)
    {
        var (low, high) = PowerRange(period);
        var planned = Math.Clamp(plan.Power[period], low, high);
        double Reward(double power) =>
            hours * ((price * power) - (plant.Cost * Math.Abs(power)) - (penalty * Math.Abs(power - planned)));
        double[] breakpoints = [low, planned, high];
        return ConcaveFunction.EnvelopeOf(breakpoints.Select(power => (EnergyDrawn(period, power), Reward(power))));
    }
}
