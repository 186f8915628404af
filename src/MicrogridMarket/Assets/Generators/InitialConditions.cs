using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>A unit's state as a plan begins.</summary>
/// <param name="On">Null if the unit has no history.</param>
/// <param name="Power">MW in the period before. It is null if any output may follow.</param>
/// <param name="LockedPeriods">The periods that remain of its minimum up or down time.</param>
internal sealed record InitialConditions(bool? On, double? Power, int LockedPeriods)
{
    /// <summary>The state after the plan of earlier days, or with none, the state that the scenario gives.</summary>
    public static InitialConditions Before(CommittedUnit unit, AssetPlan? earlier, double hours)
    {
        var on = unit.StartsOn;
        var power = on == false ? 0 : unit.InitialPower;
        var hoursInState = Math.Abs(unit.InitialHours ?? double.PositiveInfinity);
        if (earlier is not null)
        {
            var endsOn = earlier.On[^1];
            var periodsInState = earlier.On.Length - 1 - Array.LastIndexOf(earlier.On, !endsOn);
            var hasSwitched = periodsInState < earlier.On.Length || on == !endsOn;
            hoursInState = (hasSwitched ? 0 : hoursInState) + (periodsInState * hours);
            power = endsOn ? Math.Clamp(earlier.Power[^1], unit.MinPower, unit.MaxPower) : 0;
            on = endsOn;
        }

        var minimumTime = hours * Timeline.WholePeriods(on == true ? unit.MinUpHours : unit.MinDownHours, hours);
        return new InitialConditions(on, power, Timeline.WholePeriods(Math.Max(0, minimumTime - hoursInState), hours));
    }
}
