using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

internal sealed class UnitRule(CommittedUnit unit, double maxReserve, double reserveCost, CheckContext context)
    : PackRule<UnitRule.Memory>(context)
{
    private readonly int noticePeriods = (int)Math.Ceiling(Math.Round(unit.StartUpHours / context.Timeline.Hours, 9));

    public override Memory InitialMemory()
    {
        var isOn = unit.MustRun || unit.InitialPower > 0 || unit.InitialHours > 0;
        var isFree = !isOn && unit.InitialState == InitialState.Free;
        return new Memory
        {
            WasOn = (Mask)isOn,
            WasOff = (Mask)(!isOn && !isFree),
            KnowsPower = unit.InitialPower is not null,
            Power = unit.InitialPower ?? 0,
            HoursInState = unit.InitialHours is { } given ? Math.Abs(given) : double.PositiveInfinity,

            // A start in the first periods may have been ordered before the study.
            Orders = [.. Enumerable.Repeat<Mask>(true, noticePeriods)],
        };
    }

    public override void Check(
        int period,
        in Pack input,
        in OutputPack output,
        ref Memory memory,
        ref PackVerdict verdict
    )
    {
        var on = output.On;
        var starts = memory.WasOff.Mask & on & !output.IsOut;
        var stops = memory.WasOn.Mask & !on & !output.IsOut;
        CheckOutput(output, ref verdict);
        CheckRamps(memory, output, ref verdict);
        if ((starts | stops).Any)
        {
            CheckSwitch(memory, output.Power, starts, stops, ref verdict);
        }

        if (memory.Orders.Length > 0)
        {
            ref var wasOrdered = ref memory.Orders[period % memory.Orders.Length];
            verdict.Forbid(starts & !wasOrdered & !unit.MustRun, "it starts without start_up_hours of notice");
            wasOrdered = output.AnnouncesStart;
        }

        var switching = Pack.Where(starts, unit.StartUpCost, Pack.Where(stops, unit.ShutDownCost, 0));
        CheckCosts(output, unit.MustRun ? 0 : switching, ref verdict);

        // An outage waives the minimum down time, and also the minimum up time if the unit comes straight back.
        var hoursInState = Pack.Where(starts | stops, 0, memory.HoursInState) + Hours;
        memory.HoursInState = Pack.Where(output.IsOut | memory.WasOut.Mask, double.PositiveInfinity, hoursInState);
        memory.WasOn = on;
        memory.WasOff = !on;
        memory.WasOut = output.IsOut;
        memory.Power = output.Power;
        memory.KnowsPower = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack Hourly(QuadraticCurve curve, Pack power) =>
        curve.Constant + (curve.Linear * power) + (curve.Quadratic * power * power);

    private void CheckOutput(in OutputPack output, ref PackVerdict verdict)
    {
        var on = output.On;
        var power = output.Power;
        var reserve = output.Reserve;
        verdict.Forbid(!on & !output.IsOut & unit.MustRun, "it is off though it must run");
        verdict.Forbid(!on & (Differs(power, 0) | !reserve.IsEqualTo(0)), "it gives power or reserve while off");
        verdict.Forbid(on & Exceeds(unit.MinPower, power), "its power is below min_power");
        verdict.Forbid(on & Exceeds(power + reserve, unit.MaxPower), "its power and reserve exceed max_power");
        verdict.Forbid(
            on & (Exceeds(reserve, maxReserve) | (reserve < 0)),
            "its reserve is not between 0 and max_reserve"
        );
    }

    private void CheckRamps(in Memory before, in OutputPack output, ref PackVerdict verdict)
    {
        var staysOn = before.WasOn.Mask & output.On & !output.IsOut & before.KnowsPower;
        if (unit.RampUp is { } up)
        {
            verdict.Forbid(
                staysOn & Exceeds(output.Power, before.Power + (up * Hours)),
                "it rises faster than ramp_up"
            );
        }

        if (unit.RampDown is { } down)
        {
            verdict.Forbid(
                staysOn & Exceeds(before.Power, output.Power + (down * Hours)),
                "it falls faster than ramp_down"
            );
        }
    }

    private void CheckSwitch(in Memory before, in Pack power, Mask starts, Mask stops, ref PackVerdict verdict)
    {
        var firstOutput = Math.Max(unit.StartUpRamp ?? double.PositiveInfinity, unit.MinPower);
        var lastOutput = unit.ShutDownRamp ?? double.PositiveInfinity;
        verdict.Forbid(
            starts & Rounding.Exceeds(unit.MinDownHours, before.HoursInState),
            "it starts before min_down_hours have passed"
        );
        verdict.Forbid(starts & Exceeds(power, firstOutput), "it starts above start_up_ramp");
        verdict.Forbid(
            stops & Rounding.Exceeds(unit.MinUpHours, before.HoursInState),
            "it stops before min_up_hours have passed"
        );
        verdict.Forbid(stops & Exceeds(before.Power, lastOutput), "it stops from above shut_down_ramp");
    }

    private void CheckCosts(in OutputPack output, in Pack switching, ref PackVerdict verdict)
    {
        var hoursOn = Pack.Where(output.On, Hours, 0);
        var cost = (hoursOn * (Hourly(unit.Cost, output.Power) + (reserveCost * output.Reserve))) + switching;
        verdict.Forbid(Differs(output.Cost, cost), "its cost is wrong");
        verdict.Forbid(
            Differs(output.Emission, hoursOn * Hourly(unit.Emission, output.Power)),
            "its emission is wrong"
        );
    }

    /// <summary>The period before. A unit with no history was neither on nor off.</summary>
    internal struct Memory
    {
        public StoredMask WasOn;
        public StoredMask WasOff;
        public StoredMask WasOut;

        /// <summary>Its MW, if it <see cref="KnowsPower"/>.</summary>
        public Pack Power;
        public bool KnowsPower;

        /// <summary>How long it has been on, or off.</summary>
        public Pack HoursInState;

        /// <summary>For each period of its notice, in a ring, whether it was ordered then to be on.</summary>
        public Mask[] Orders;
    }
}
