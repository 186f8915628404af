using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Assets;

/// <summary>Bids pumped hydro at its water value, within its mode. The reservoir is counted in MWh.</summary>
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

    // The contents after each period from which all later modes can be kept. It is null if the modes may change.
    private readonly ReachableStates? keepsModes;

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
        firmPumpPrice = Math.Min(context.SheddingCost.Lowest, context.Rules.PriceCap) - (2 * context.Rules.Tick);
        if (context.IsResponsive && plant.Mode is null)
        {
            CommitmentRules = new CommitmentRules(
                plan.Mode,
                [Statuses.Pumping, Statuses.Off, Statuses.On],
                Fallback: Statuses.Off
            );
        }
        else
        {
            keepsModes = StatesThatReach(reservoir.Min, reservoir.Max);
        }

        var problem = new StorageProblem(reservoir.Min, reservoir.Max, reservoir.Initial, PeriodReward)
        {
            Efficiency = (plant.PumpEfficiency, 1),
            CarriedOver = plant.Cycle == Cycle.Study ? plan.StateOfCharge : null,
        };
        waterValues = context.Once(plant, plan, () => new StorageValues(problem, context));
    }

    internal override CommitmentRules? CommitmentRules { get; }

    public override StorageState PlannedState(int period) =>
        new(period > 0 ? plan.StateOfCharge[period - 1] : reservoir.Initial);

    public override double Offer(in AssetConditions now, in StorageState state, OfferStack stack)
    {
        var t = now.Period;
        var mode = ModeIn(now);
        if (!CanRun(now, state))
        {
            return 0;
        }

        var transition = TransitionFrom(mode, state);
        var (low, high, maxOutput) = OutputRange(t, mode, transition);
        var powerToPlan = Math.Min(high, transition.PowerToReach(plan.StateOfCharge[t]));
        var isOnPlan = state.IsAt(PlannedState(t)) && mode == plan.Mode[t];
        var planned = new PlannedDispatch(powerToPlan)
        {
            IsBinding = isOnPlan && !waterValues.ForeseesScarcity(t, stack.IsRealTime),
        };
        var value = waterValues.After(t, stack.IsRealTime);
        if (mode == Statuses.Pumping)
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
        var mode = ModeIn(now);
        var on = CanRun(now, state);
        if (mode == Statuses.Pumping && (output.Power > tolerance - minPump || output.Power >= 0))
        {
            // A pump that gets less than its minimum stops, and what it was awarded is spilled.
            output.Spilled = Math.Max(0, -output.Power);
            output.Power = 0;
            on = false;
        }
        else if (mode == Statuses.On)
        {
            // A rounding remainder must not turn generating into pumping.
            output.Power = Math.Max(0, output.Power);
        }

        state = new StorageState(state.StateOfCharge - (on ? EnergyDrawn(mode, output.Power) : 0));
        output.On = on;
        output.StateOfCharge = state.StateOfCharge;
        output.Cost = hours * plant.Cost * Math.Abs(output.Power);
    }

    public override double SurplusEnergy(in StorageState state)
    {
        var surplus = state.StateOfCharge - reservoir.Initial;
        return surplus > 0 ? surplus : surplus / plant.PumpEfficiency;
    }

    internal override double CostAtLowestOutput(in AssetConditions now, in StorageState state, bool isRealTime)
    {
        var mode = ModeIn(now);
        if (!CanRun(now, state))
        {
            return mode == Statuses.Off ? 0 : double.PositiveInfinity;
        }

        var low = OutputRange(now.Period, mode, TransitionFrom(mode, state)).Low;
        var waterValue = waterValues
            .After(now.Period, isRealTime)
            .Rise(state.StateOfCharge - EnergyDrawn(mode, low), state.StateOfCharge);
        return waterValue + (hours * plant.Cost * Math.Abs(low));
    }

    internal override (double Low, double High)? RangeToRestoreInitialState(
        in AssetConditions now,
        in StorageState state
    )
    {
        restoresInitial ??= StatesThatReach(reservoir.Initial, reservoir.Initial);
        var transition = TransitionFrom(ModeIn(now), state);
        var (min, max) = restoresInitial[now.Period];
        var (low, high) = CanRun(now, state) ? PowerRange(ModeIn(now)) : (0, 0);
        return (
            Math.Clamp(transition.PowerToReach(max), low, high),
            Math.Clamp(transition.PowerToReach(min), low, high)
        );
    }

    private int ModeIn(in AssetConditions now) => now.Commitment.IsSet ? now.Commitment.Status : plan.Mode[now.Period];

    /// <summary>
    /// The reservoir's own limits come first. Then come any later modes that must be kept, as far as they can be.
    /// </summary>
    /// <returns>The range of its energy, and the most MW with reserve.</returns>
    private (double Low, double High, double MaxOutput) OutputRange(int period, int mode, StorageTransition transition)
    {
        var (min, max) = keepsModes?[period] ?? (reservoir.Min, reservoir.Max);
        var (low, high) = PowerRange(mode);
        var maxOutput = Math.Clamp(transition.PowerToReach(reservoir.Min), low, high);
        low = Math.Clamp(transition.PowerToReach(max), low, maxOutput);
        return (low, Math.Clamp(transition.PowerToReach(min), low, maxOutput), maxOutput);
    }

    private ReachableStates StatesThatReach(double min, double max)
    {
        (double, double) Drawn(int mode) =>
            (EnergyDrawn(mode, PowerRange(mode).Low), EnergyDrawn(mode, PowerRange(mode).High));
        return new(plan.Mode.Length, (reservoir.Min, reservoir.Max), (min, max), retention: 1, t =>
            Drawn(plan.Mode[t])
        );
    }

    /// <summary>It may lack the water, or the room, for even the minimum of its mode.</summary>
    private bool CanRun(in AssetConditions now, in StorageState state) =>
        !now.IsOut
        && ModeIn(now) switch
        {
            Statuses.On => state.StateOfCharge - EnergyDrawn(Statuses.On, plant.MinPower) >= reservoir.Min - tolerance,
            Statuses.Pumping => state.StateOfCharge - EnergyDrawn(Statuses.Pumping, -minPump)
                <= reservoir.Max + tolerance,
            _ => false,
        };

    /// <summary>The MW that a mode allows. Pumping is negative.</summary>
    private (double Low, double High) PowerRange(int mode) =>
        mode switch
        {
            Statuses.On => (plant.MinPower, plant.MaxPower),
            Statuses.Pumping => (-plant.MaxPump, -minPump),
            _ => (0, 0),
        };

    private StorageTransition TransitionFrom(int mode, in StorageState state) =>
        mode == Statuses.On
            ? new(state.StateOfCharge - (hours * plant.NoLoad), 1, hours)
            : new(state.StateOfCharge, plant.PumpEfficiency, hours);

    /// <summary>The MWh that leave the reservoir at a given power. They are negative while it pumps.</summary>
    private double EnergyDrawn(int mode, double power) =>
        hours * (mode == Statuses.On ? power + plant.NoLoad : power * plant.PumpEfficiency);

    /// <summary>Eq. (V2), over the modes that the period may have.</summary>
    private ConcaveFunction PeriodReward(int period, double price, double penalty)
    {
        var (plannedLow, plannedHigh) = PowerRange(plan.Mode[period]);
        var planned = Math.Clamp(plan.Power[period], plannedLow, plannedHigh);
        double Reward(double power) =>
            hours * ((price * power) - (plant.Cost * Math.Abs(power)) - (penalty * Math.Abs(power - planned)));
        IEnumerable<(double Drawn, double Reward)> Breakpoints(int mode)
        {
            var (low, high) = PowerRange(mode);
            double[] powers = [low, Math.Clamp(planned, low, high), high];
            return powers.Select(power => (EnergyDrawn(mode, power), Reward(power)));
        }

        var modes =
            CommitmentRules is null || plant.IsExcludedForOutageRisk(period)
                ? [plan.Mode[period]]
                : CommitmentRules.Choices;
        return ConcaveFunction.EnvelopeOf(modes.SelectMany(Breakpoints));
    }
}
