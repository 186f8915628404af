using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// Draws one unit's outages for consecutive runs, as a two-state Markov chain: eq. (E2). Repairs take the mean repair
/// time, and failures come just often enough for the probability of being out to equal the outage rate in every period.
/// </summary>
internal sealed class OutageSampler(Timeline timeline, long seed, Outage outage, string[] name, int firstRun, int runs)
{
    private readonly RandomStream stream = new(seed, ["outage", .. name]);
    private readonly bool[] hasFailed = new bool[runs];
    private int period = -1;
    private double rate;
    private bool isLeftOut;

    public bool IsOut(int run) => isLeftOut || hasFailed[run];

    /// <summary>Moves every run on to the next period.</summary>
    public void Advance()
    {
        period++;
        var rateBefore = rate;
        rate = outage.RateIn(period);
        isLeftOut = outage.LeavesOut(period);

        // The two transition probabilities satisfy rate = rateBefore × staysOut + (1 − rateBefore) × fails.
        var staysOut = ProbabilityOfStayingOut(rateBefore);
        var fails = rateBefore == 1 ? 1 : (rate - (rateBefore * staysOut)) / (1 - rateBefore);
        for (var r = 0; r < runs; r++)
        {
            hasFailed[r] = stream.Uniform(firstRun + r, period) < (hasFailed[r] ? staysOut : fails);
        }
    }

    /// <summary>
    /// It follows from the repair time, unless the rate moves too fast for that. The rate then prevails.
    /// </summary>
    private double ProbabilityOfStayingOut(double rateBefore)
    {
        if (rateBefore == 0)
        {
            return 0;
        }

        var fromRepairTime = Math.Max(0, 1 - (timeline.Hours / outage.RepairHours));
        var lowest = (rate - 1 + rateBefore) / rateBefore;
        var highest = rate / rateBefore;
        return Math.Min(highest, Math.Max(fromRepairTime, lowest));
    }
}
