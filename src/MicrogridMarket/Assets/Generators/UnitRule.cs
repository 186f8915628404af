namespace MicrogridMarket.Assets;

internal sealed class UnitRule(CommittedUnit unit, double maxReserve, double reserveCost, CheckContext context)
    : AssetRule<UnitRule.Memory>(context)
{
    private readonly int noticePeriods = (int)Math.Ceiling(Math.Round(unit.StartUpHours / context.Timeline.Hours, 9));

    public override Memory InitialMemory()
    {
        var isOn = unit.MustRun || unit.InitialPower > 0 || unit.InitialHours > 0;
        var isFree = !isOn && unit.InitialState == InitialState.Free;
        var hoursInState = unit.InitialHours is { } given ? Math.Abs(given) : double.PositiveInfinity;
        return new Memory(isFree ? null : isOn, unit.InitialPower, hoursInState)
        {
            // A start in the first periods may have been ordered before the study.
            Orders = [.. Enumerable.Repeat(true, noticePeriods)],
        };
    }

    public override string? Check(in AssetConditions now, in AssetOutput output, ref Memory memory)
    {
        var on = output.On == true;
        var switches = memory.On == !on && !now.IsOut;
        var broken = (on ? CheckRunning(output) : CheckStopped(output))
            ?? (now.IsOut ? null : CheckTransition(memory, on, output.Power))
            ?? CheckNotice(now.Period, output, starts: on && switches && !unit.MustRun, memory.Orders)
            ?? CheckCosts(output, on, switches && !unit.MustRun);

        // An outage waives the minimum down time, and also the minimum up time if the unit comes straight back.
        var hoursInState =
            now.IsOut || now.WasOut ? double.PositiveInfinity : (switches ? 0 : memory.HoursInState) + Hours;
        memory.On = on;
        memory.Power = output.Power;
        memory.HoursInState = hoursInState;
        return broken;
    }

    private static string? CheckNotice(int period, in AssetOutput output, bool starts, bool[] orders)
    {
        if (orders.Length == 0)
        {
            return null;
        }

        var wasOrdered = orders[period % orders.Length];
        orders[period % orders.Length] = output.AnnouncesStart;
        return starts && !wasOrdered ? "it starts without start_up_hours of notice" : null;
    }

    private string? CheckStopped(in AssetOutput output) =>
        unit.MustRun && !output.IsOut ? "it is off though it must run"
        : Differs(output.Power, 0) || output.Reserve != 0 ? "it gives power or reserve while off"
        : null;

    private string? CheckRunning(in AssetOutput output) =>
        Exceeds(unit.MinPower, output.Power) ? "its power is below min_power"
        : Exceeds(output.Power + output.Reserve, unit.MaxPower) ? "its power and reserve exceed max_power"
        : Exceeds(output.Reserve, maxReserve) || output.Reserve < 0 ? "its reserve is not between 0 and max_reserve"
        : null;

    private string? CheckTransition(in Memory before, bool on, double power) =>
        (before.On, on) switch
        {
            (true, true) when before.Power is { } previous => CheckRamp(previous, power),
            (false, true) => CheckStartUp(before, power),
            (true, false) => CheckShutDown(before),
            _ => null,
        };

    private string? CheckRamp(double previous, double power) =>
        unit.RampUp is { } up && Exceeds(power, previous + (up * Hours)) ? "it rises faster than ramp_up"
        : unit.RampDown is { } down && Exceeds(previous, power + (down * Hours)) ? "it falls faster than ramp_down"
        : null;

    private string? CheckStartUp(in Memory before, double power) =>
        Rounding.Exceeds(unit.MinDownHours, before.HoursInState) ? "it starts before min_down_hours have passed"
        : unit.StartUpRamp is { } ramp && Exceeds(power, Math.Max(ramp, unit.MinPower))
            ? "it starts above start_up_ramp"
        : null;

    private string? CheckShutDown(in Memory before) =>
        Rounding.Exceeds(unit.MinUpHours, before.HoursInState) ? "it stops before min_up_hours have passed"
        : unit.ShutDownRamp is { } ramp && Exceeds(before.Power ?? 0, ramp) ? "it stops from above shut_down_ramp"
        : null;

    private string? CheckCosts(in AssetOutput output, bool on, bool switches)
    {
        static double Hourly(QuadraticCurve curve, double p) =>
            curve.Constant + (curve.Linear * p) + (curve.Quadratic * p * p);
        var hoursOn = on ? Hours : 0;
        var switching =
            !switches ? 0
            : on ? unit.StartUpCost
            : unit.ShutDownCost;
        var cost = (hoursOn * (Hourly(unit.Cost, output.Power) + (reserveCost * output.Reserve))) + switching;
        return Differs(output.Cost, cost) ? "its cost is wrong"
            : Differs(output.Emission, hoursOn * Hourly(unit.Emission, output.Power)) ? "its emission is wrong"
            : null;
    }

    /// <param name="On">Whether it was on in the period before, if that is known.</param>
    /// <param name="Power">Its MW in the period before, if they are known.</param>
    /// <param name="HoursInState">How long it has been on, or off.</param>
    internal record struct Memory(bool? On, double? Power, double HoursInState)
    {
        /// <summary>For each period of its notice, in a ring, whether it was ordered then to be on.</summary>
        public bool[] Orders { get; init; } = [];
    }
}
