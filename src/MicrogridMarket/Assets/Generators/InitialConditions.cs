namespace MicrogridMarket.Assets.Generators;

/// <summary>A unit's state as a plan begins.</summary>
/// <param name="On">Null if the unit has no history.</param>
/// <param name="Power">MW in the period before; null if any output may follow.</param>
/// <param name="Locked">The number of periods for which it may not switch yet.</param>
internal sealed record InitialConditions(bool? On, double? Power, int Locked)
{
    public static InitialConditions Before(CommittedUnit unit, AssetPlan? earlier, double hours)
    {
        var (on, power) = (unit.StartsOn, unit.StartsOn == false ? 0 : unit.InitialPower);
        var hoursInState = Math.Abs(unit.InitialHours ?? double.PositiveInfinity);
        if (earlier is not null)
        {
            var last = earlier.On[^1];
            var unchanged = earlier.On.Length - 1 - Array.LastIndexOf(earlier.On, !last);
            var hoursBefore = unchanged < earlier.On.Length || on == !last ? 0 : hoursInState;
            (on, power) = (last, last ? Math.Clamp(earlier.Power[^1], unit.MinPower, unit.MaxPower) : 0);
            hoursInState = hoursBefore + (unchanged * hours);
        }

        var shortest = hours * WholePeriods(on == true ? unit.MinUpHours : unit.MinDownHours, hours);
        return new InitialConditions(on, power, WholePeriods(Math.Max(0, shortest - hoursInState), hours));
    }

    /// <summary>Rounds up, but not for a rounding error.</summary>
    public static int WholePeriods(double duration, double hours) => (int)Math.Ceiling((duration / hours) - 1e-9);
}
