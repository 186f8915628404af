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

    public override double Offer(in AssetConditions now, double state, OfferStack stack)
    {
        var t = now.Period;
        if (!IsOn(now))
        {
            return 0;
        }

        var (low, reachable) = OutputRange(now, state);
        var high = Math.Max(low, Math.Min(reachable, maxOutput[t]));
        stack.AddMustRun(low);
        var planned = new PlannedDispatch(Math.Min(plan.Power[t], high))
        {
            ReserveCapableAbove = unit.MaxPower - reserve.Limit,
            PlannedReserveAbove = unit.MaxPower - plan.Reserve[t],
            ReserveCost = reserve.Cost,
            IsBinding = plan.On[t],
        };
        var width = (unit.MaxPower - unit.MinPower) / segments;
        for (var k = 0; k < segments; k++)
        {
            var from = Math.Max(low, unit.MinPower + (k * width));
            var to = k == segments - 1 ? high : Math.Min(high, unit.MinPower + ((k + 1) * width));
            stack.Add(from, to, cost.SlopeAt(from), planned, slope: 2 * cost.Quadratic);
        }

        if (outlook is not null && reachable > high + Block.Tolerance)
        {
            // More output puts off its planned shut-down, so it must also pay for one more period at its minimum.
            var delayCost = Math.Max(0, cost.At(unit.MinPower)) / (reachable - high);
            stack.Add(high, reachable, cost.SlopeAt(high) + delayCost, planned, slope: 2 * cost.Quadratic);
            high = reachable;
        }

        // Capacity beyond this period's ramp can still be reserve.
        stack.Add(Math.Max(high, planned.ReserveCapableAbove), unit.MaxPower, Block.None, planned);
        return low;
    }

    public override void Deliver(int period, in ConditionsPack now, ref Pack state, ref OutputPack output)
    {
        var on = Mask.Where(now.HasCommitment, now.IsCommittedOn, plan.On[period]) & !now.IsOut;
        var wasOn = Mask.Where(now.HasCommitment, now.WasCommittedOn, WasPlannedOn(period)) & !now.WasOut;
        output.IsCommitted = true;
        output.On = on;
        output.AnnouncesStart = notice > 0 && plan.On.ElementAtOrDefault(period + notice);

        // A trip costs nothing.
        var switches = (on ^ wasOn) & !now.IsOut & !unit.MustRun;
        var switching = Pack.Where(switches, Pack.Where(on, unit.StartUpCost, unit.ShutDownCost), 0);
        var running = hours * (unit.Cost.At(output.Power) + (reserve.Cost * output.Reserve));
        output.Cost = switching + Pack.Where(on, running, 0);
        output.Emission = Pack.Where(on, hours * unit.Emission.At(output.Power), 0);
        state = output.Power;
    }

    public override double CostAtLowestOutput(in AssetConditions now, double state, bool isRealTime)
    {
        if (IsOn(now))
        {
            return SwitchingCost(now) + (hours * cost.At(OutputRange(now, state).Low));
        }

        var isTooHighToStop = WasOn(now) && state > unit.ShutDownRamp + PowerTolerance;
        return isTooHighToStop ? double.PositiveInfinity : SwitchingCost(now);
    }

    internal override double ValueAfter(int period, CommitmentState state, bool isRealTime) =>
        outlook!.ValueAfter(period, state, isRealTime);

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
    private bool IsOn(in AssetConditions now) =>
        now.Commitment.IsSet ? now.Commitment.Status == Statuses.On : plan.On[now.Period];

    /// <summary>The return from an outage is a start-up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool WasOn(in AssetConditions now) =>
        !now.WasOut && (now.Commitment.IsSet ? now.Commitment.Previous == Statuses.On : WasPlannedOn(now.Period));

    private bool WasPlannedOn(int period) => period > 0 ? plan.On[period - 1] : unit.StartsOn ?? plan.On[0];

    private double SwitchingCost(in AssetConditions now) =>
        IsOn(now) == WasOn(now) || unit.MustRun ? 0
        : IsOn(now) ? unit.StartUpCost
        : unit.ShutDownCost;

    /// <summary>The MW that its ramps allow while it is on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Low, double High) OutputRange(in AssetConditions now, double state)
    {
        if (!WasOn(now))
        {
            return (unit.MinPower, Math.Clamp(unit.StartUpRamp ?? unit.MaxPower, unit.MinPower, unit.MaxPower));
        }

        if (now.Period == 0 && unit.InitialPower is null)
        {
            return (unit.MinPower, unit.MaxPower);
        }

        // A day-ahead bid after a start off the plan has no output before it, and ramps from the minimum.
        var previous = now.Commitment.IsSet ? double.MaxNative(unit.MinPower, state) : state;
        var low = double.MaxNative(unit.MinPower, previous - rampDown);
        return (low, double.MinNative(unit.MaxPower, previous + rampUp));
    }
}
