using System.Runtime.CompilerServices;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>While a unit is on, offers the output that its ramps allow at its marginal cost.</summary>
internal sealed class UnitOperator : PackOperator
{
    // An output may pass a limit by this many MW, for rounding.
    private const double PowerTolerance = 5e-7;

    private readonly CommittedUnit unit;
    private readonly AssetPlan plan;
    private readonly double hours;
    private readonly (double Limit, double Cost) reserve;
    private readonly int notice;
    private readonly bool startsOn;

    // The most MW in a first on period.
    private readonly double firstOutput;

    // These two are in MW a period.
    private readonly double rampUp;
    private readonly double rampDown;

    // The running cost with carbon, and the number of equal segments in which it is offered.
    private readonly QuadraticCurve cost;
    private readonly int segments;

    // The most MW in each period that still let the unit ramp down to its planned shut-down.
    private readonly double[] maxOutput;

    // It is null if the unit keeps its planned commitment.
    private readonly UnitOutlook? outlook;

    public UnitOperator(CommittedUnit unit, AssetPlan plan, OperatingContext context)
    {
        this.unit = unit;
        this.plan = plan;
        hours = context.Timeline.Hours;
        reserve = unit.Reserve;
        startsOn = unit.StartsOn ?? plan.On[0];
        firstOutput = Math.Clamp(unit.StartUpRamp ?? unit.MaxPower, unit.MinPower, unit.MaxPower);
        notice = Timeline.WholePeriods(unit.StartUpHours, hours);
        rampUp = (unit.RampUp ?? double.PositiveInfinity) * hours;
        rampDown = (unit.RampDown ?? double.PositiveInfinity) * hours;

        var carbonPrice = context.Rules.CarbonPrice;
        cost = new QuadraticCurve
        {
            Constant = unit.Cost.Constant + (carbonPrice * unit.Emission.Constant),
            Linear = unit.Cost.Linear + (carbonPrice * unit.Emission.Linear),
            Quadratic = unit.Cost.Quadratic + (carbonPrice * unit.Emission.Quadratic),
        };
        segments = cost.Quadratic > 0 ? context.Rules.BidSteps : 1;

        var on = plan.On;
        maxOutput = new double[on.Length];
        for (var t = on.Length - 1; t >= 0; t--)
        {
            var endsFreely = t == on.Length - 1 || !on[t] || unit.IsExcludedForOutageRisk(t + 1);
            var limit =
                endsFreely ? null
                : on[t + 1] ? maxOutput[t + 1] + rampDown
                : unit.ShutDownRamp;
            maxOutput[t] = Math.Clamp(limit ?? unit.MaxPower, unit.MinPower, unit.MaxPower);
        }

        if (context.IsResponsive && !unit.MustRun)
        {
            CommitmentRules = RulesForSwitching();
            outlook = new UnitOutlook(unit, cost, plan, context, CommitmentRules);
        }
    }

    internal override CommitmentRules? CommitmentRules { get; }

    /// <summary>Its state is its MW in the period before.</summary>
    public override double PlannedState(int period) => period > 0 ? plan.Power[period - 1] : unit.InitialPower ?? 0;

    public override Pack Offer(in RunPack runs, in ConditionsPack now, in Pack state, StackPack stack)
    {
        var t = runs.Period;
        var inService = stack.Runs;
        var isOn = inService & IsOn(t, now);
        if (!isOn.Any)
        {
            return 0;
        }

        stack.Runs = isOn;
        OutputRange(t, now, state, out var low, out var reachable);
        var high = Pack.Max(low, Pack.Min(reachable, maxOutput[t]));
        stack.AddMustRun(low);
        var planned = new PlannedPack(Pack.Min(plan.Power[t], high))
        {
            ReserveCapableAbove = unit.MaxPower - reserve.Limit,
            PlannedReserveAbove = unit.MaxPower - plan.Reserve[t],
            ReserveCost = reserve.Cost,
            IsBinding = plan.On[t],
        };
        var width = (unit.MaxPower - unit.MinPower) / segments;
        for (var k = 0; k < segments; k++)
        {
            var from = Pack.Max(low, unit.MinPower + (k * width));
            var to = k == segments - 1 ? high : Pack.Min(high, unit.MinPower + ((k + 1) * width));
            stack.Add(from, to, cost.SlopeAt(from), planned, slope: 2 * cost.Quadratic);
        }

        var mayGoHigher = reachable > high + Block.Tolerance;
        if (outlook is not null && mayGoHigher.Any)
        {
            // More output puts off its planned shut-down, so it must also pay for one more period at its minimum.
            var delayCost = Math.Max(0, cost.At(unit.MinPower)) / (reachable - high);
            var highest = Pack.Where(mayGoHigher, reachable, high);
            stack.Add(high, highest, cost.SlopeAt(high) + delayCost, planned, slope: 2 * cost.Quadratic);
            high = highest;
        }

        // Capacity beyond this period's ramp can still be reserve.
        stack.Add(Pack.Max(high, planned.ReserveCapableAbove), unit.MaxPower, Block.None, planned);
        stack.Runs = inService;
        return Pack.OnlyWhere(isOn, low);
    }

    public override void Deliver(int period, in ConditionsPack now, ref Pack state, ref OutputPack output)
    {
        var on = IsOn(period, now) & !now.IsOut;
        output.IsCommitted = true;
        output.On = on;
        output.AnnouncesStart = notice > 0 && period + notice < plan.On.Length && plan.On[period + notice];

        // A trip costs nothing.
        var switching = Pack.OnlyWhere(!now.IsOut, SwitchingCost(period, now));
        var running = hours * (unit.Cost.At(output.Power) + (reserve.Cost * output.Reserve));
        output.Cost = switching + Pack.Where(on, running, 0);
        output.Emission = Pack.Where(on, hours * unit.Emission.At(output.Power), 0);
        state = output.Power;
    }

    public override Pack CostAtLowestOutput(int period, in ConditionsPack now, in Pack state)
    {
        OutputRange(period, now, state, out var low, out _);
        var switching = SwitchingCost(period, now);
        var isTooHighToStop =
            WasOn(period, now) & (state > (unit.ShutDownRamp ?? double.PositiveInfinity) + PowerTolerance);
        var whileOff = Pack.Where(isTooHighToStop, double.PositiveInfinity, switching);
        return Pack.Where(IsOn(period, now), switching + (hours * cost.At(low)), whileOff);
    }

    internal override Pack ValueAfter(int period, in CommitmentPack states, Mask runs, bool isRealTime) =>
        outlook!.ValueAfter(period, states, runs, isRealTime);

    internal override double GainFromOrder(int period, in PriceSurprise surprise) =>
        outlook!.GainFromOrder(period, surprise);

    internal override double Headroom(in AssetConditions now, in AssetOutput output) =>
        output.On == true ? unit.MaxPower - output.Power - output.Reserve : 0;

    private CommitmentRules RulesForSwitching()
    {
        var initial = InitialConditions.Before(unit, earlier: null, hours);
        int StatusOf(bool on) => on ? Statuses.On : Statuses.Off;
        int Periods(double duration) => Math.Max(1, Timeline.WholePeriods(duration, hours));
        return new CommitmentRules(
            Array.ConvertAll(plan.On, StatusOf),
            [Statuses.Off, Statuses.On],
            Fallback: Statuses.On
        )
        {
            Initial = new CommitmentState(initial.On is { } on ? StatusOf(on) : null, initial.LockedPeriods),
            MinUp = Periods(unit.MinUpHours),
            MinDown = Periods(unit.MinDownHours),
            Notice = notice,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Mask IsOn(int period, in ConditionsPack now) => now.HasCommitment ? now.IsOn : plan.On[period];

    /// <summary>The return from an outage is a start-up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Mask WasOn(int period, in ConditionsPack now) =>
        !now.WasOut & (now.HasCommitment ? now.WasOn : WasPlannedOn(period));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool WasPlannedOn(int period) => period > 0 ? plan.On[period - 1] : startsOn;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pack SwitchingCost(int period, in ConditionsPack now)
    {
        var isOn = IsOn(period, now);
        var switches = (isOn ^ WasOn(period, now)) & !unit.MustRun;
        return Pack.OnlyWhere(switches, Pack.Where(isOn, unit.StartUpCost, unit.ShutDownCost));
    }

    /// <summary>The MW that its ramps allow while it is on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OutputRange(int period, in ConditionsPack now, in Pack state, out Pack low, out Pack high)
    {
        var wasOn = WasOn(period, now);
        var isRamping = period == 0 && unit.InitialPower is null ? default : wasOn;

        // A day-ahead bid after a start off the plan has no output before it, and ramps from the minimum.
        var previous = now.HasCommitment ? Pack.Max(unit.MinPower, state) : state;
        low = Pack.Where(isRamping, Pack.Max(unit.MinPower, previous - rampDown), unit.MinPower);
        high = Pack.Where(isRamping, Pack.Min(unit.MaxPower, previous + rampUp), unit.MaxPower);
        high = Pack.Where(wasOn, high, firstOutput);
    }
}
