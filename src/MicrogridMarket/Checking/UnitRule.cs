using MicrogridMarket.Assets;
using MicrogridMarket.Assets.Generators;

namespace MicrogridMarket.Checking;

internal sealed class UnitRule(CommittedUnit unit, double maxReserve, double reserveCost, double hours) : AssetRule
{
    public override RuleMemory Initial => new()
    {
        On = unit.MustRun || unit.InitialPower > 0 || unit.InitialHours > 0 ? true : unit.InitialState == InitialState.Free ? null : false,
        Power = unit.InitialPower,
        Hours = unit.InitialHours is { } given ? Math.Abs(given) : double.PositiveInfinity,
    };

    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory)
    {
        var on = now.On == true;
        var switches = memory.On == !on && !now.IsOut;
        var rule = Output(now, on) ?? (now.IsOut ? null : Transition(now.Power, on, memory)) ?? Books(now, on, switches && !unit.MustRun);

        // An outage waives the shortest times: that off, and that on if the unit comes straight back.
        memory.Hours = now.IsOut || memory.WasOut ? double.PositiveInfinity : (switches ? 0 : memory.Hours) + hours;
        (memory.On, memory.Power) = (on, now.Power);
        return rule;
    }

    private string? Output(in AssetOutput now, bool on) => !on
        ? unit.MustRun && !now.IsOut ? "it is off though it must run" : Differs(now.Power, 0) || now.Reserve != 0 ? "it gives power or reserve while off" : null
        : Exceeds(unit.MinPower, now.Power) ? "its power is below min_power"
        : Exceeds(now.Power + now.Reserve, unit.MaxPower) ? "its power and reserve exceed max_power"
        : Exceeds(now.Reserve, maxReserve) || now.Reserve < 0 ? "its reserve is not between 0 and max_reserve"
        : null;

    private string? Transition(double power, bool on, in RuleMemory before) => (before.On, on) switch
    {
        (true, true) when before.Power is { } last =>
            unit.RampUp is { } up && Exceeds(power, last + (up * hours)) ? "it rises faster than ramp_up"
            : unit.RampDown is { } down && Exceeds(last, power + (down * hours)) ? "it falls faster than ramp_down"
            : null,
        (false, true) =>
            Rounding.Exceeds(unit.MinDownHours, before.Hours) ? "it starts before min_down_hours have passed"
            : unit.StartUpRamp is { } first && Exceeds(power, Math.Max(first, unit.MinPower)) ? "it starts above start_up_ramp"
            : null,
        (true, false) =>
            Rounding.Exceeds(unit.MinUpHours, before.Hours) ? "it stops before min_up_hours have passed"
            : unit.ShutDownRamp is { } final && Exceeds(before.Power ?? 0, final) ? "it stops from above shut_down_ramp"
            : null,
        _ => null,
    };

    private string? Books(in AssetOutput now, bool on, bool switches)
    {
        var (running, p) = (on ? hours : 0, now.Power);
        var cost = (running * (unit.Cost.Constant + (unit.Cost.Linear * p) + (unit.Cost.Quadratic * p * p) + (reserveCost * now.Reserve)))
            + (!switches ? 0 : on ? unit.StartUpCost : unit.ShutDownCost);
        var emission = running * (unit.Emission.Constant + (unit.Emission.Linear * p) + (unit.Emission.Quadratic * p * p));
        return Differs(now.Cost, cost) ? "its cost is wrong" : Differs(now.Emission, emission) ? "its emission is wrong" : null;
    }
}
