namespace MicrogridMarket.Assets;

/// <summary>
/// What a unit earns in the rest of the study, from each status and each time that it must still wait. One backward
/// pass of dynamic programming at the expected prices finds it: eq. (C1).
/// </summary>
internal sealed class CommitmentValues
{
    // These are by status, and then by period. The first holds the rewards of all earlier periods in that status, and
    // the second the value if the unit is free to switch.
    private readonly double[][] rewardsBefore = new double[2][];
    private readonly double[][] whenFree = new double[2][];
    private readonly int periods;

    /// <param name="unit">Gives the costs of switching.</param>
    /// <param name="rules">Gives the minimum times.</param>
    /// <param name="reward">What a period earns in a status.</param>
    public CommitmentValues(CommittedUnit unit, CommitmentRules rules, Func<int, int, double> reward)
    {
        periods = rules.Planned.Length;
        foreach (var status in rules.Choices)
        {
            whenFree[status] = new double[periods + 1];
            rewardsBefore[status] = new double[periods + 1];
            for (var t = 0; t < periods; t++)
            {
                rewardsBefore[status][t + 1] = rewardsBefore[status][t] + reward(t, status);
            }
        }

        for (var t = periods - 1; t >= 0; t--)
        {
            var starting = From(t, Statuses.On, rules.MinUp) - unit.StartUpCost;
            var stopping = From(t, Statuses.Off, rules.MinPeriods(t, Statuses.Off)) - unit.ShutDownCost;
            whenFree[Statuses.On][t] = Math.Max(From(t, Statuses.On, wait: 1), stopping);
            whenFree[Statuses.Off][t] = Math.Max(From(t, Statuses.Off, wait: 1), starting);
        }
    }

    /// <summary>The value from a period on, if the unit must first keep a status for some periods.</summary>
    public double From(int period, int status, int wait)
    {
        var free = Math.Min(periods, period + wait);
        return rewardsBefore[status][free] - rewardsBefore[status][period] + whenFree[status][free];
    }
}
