using System.Runtime.CompilerServices;

namespace MicrogridMarket.Assets;

/// <summary>
/// What a unit earns in the rest of the study, from each status and each time that it must still wait. One backward
/// pass of dynamic programming at the expected prices finds it: eq. (C1).
/// </summary>
internal sealed class CommitmentValues
{
    // This is by period, and then by status.
    private readonly (double RewardsBefore, double WhenFree)[] values;
    private readonly int periods;

    /// <param name="unit">Gives the costs of switching.</param>
    /// <param name="rules">Gives the minimum times.</param>
    /// <param name="reward">What a period earns in a status.</param>
    public CommitmentValues(CommittedUnit unit, CommitmentRules rules, Func<int, int, double> reward)
    {
        periods = rules.Planned.Length;
        values = new (double, double)[2 * (periods + 1)];
        foreach (var status in rules.Choices)
        {
            for (var t = 0; t < periods; t++)
            {
                At(t + 1, status).RewardsBefore = At(t, status).RewardsBefore + reward(t, status);
            }
        }

        for (var t = periods - 1; t >= 0; t--)
        {
            var starting = From(t, Statuses.On, rules.MinUp) - unit.StartUpCost;
            var stopping = From(t, Statuses.Off, rules.MinPeriods(t, Statuses.Off)) - unit.ShutDownCost;
            At(t, Statuses.On).WhenFree = Math.Max(From(t, Statuses.On, wait: 1), stopping);
            At(t, Statuses.Off).WhenFree = Math.Max(From(t, Statuses.Off, wait: 1), starting);
        }
    }

    /// <summary>The value from a period on, if the unit must first keep a status for some periods.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double From(int period, int status, int wait)
    {
        var free = At(Math.Min(periods, period + wait), status);
        return free.RewardsBefore - At(period, status).RewardsBefore + free.WhenFree;
    }

    /// <summary>
    /// The rewards of all earlier periods in a status, and the value if the unit is then free to switch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (double RewardsBefore, double WhenFree) At(int period, int status) => ref values[(2 * period) + status];
}
