using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// Draws one unit's outages for consecutive runs, as a two-state Markov chain: eq. (E2). Repairs take the mean repair
/// time, and failures come just often enough for the probability of being out to equal the outage rate in every period.
/// </summary>
internal sealed class OutageSampler(
    Timeline timeline,
    RandomSeed seed,
    Outage outage,
    string[] name,
    int firstRun,
    int runs
)
{
    private readonly RandomStream stream = new(seed, ["outage", .. name]);
    private readonly RandomStream shared = new(seed, "outage group", outage.Group ?? "");
    private readonly double groupShare = outage.Group is null ? 0 : outage.Correlation ?? 1;
    private readonly Mask[] hasFailed = new Mask[Pack.CountFor(runs)];
    private int period = -1;
    private double rate;
    private bool isLeftOut;

    public bool IsOut(int run) => isLeftOut || hasFailed[run / Pack.Width][run];

    public Mask AreOut(int pack) => hasFailed[pack] | isLeftOut;

    /// <summary>Moves every run on to the next period.</summary>
    public void Advance()
    {
        period++;
        var rateBefore = rate;
        rate = outage.RateIn(period);
        isLeftOut = outage.LeavesOut(period);

        // The two transition probabilities satisfy rate = rateBefore × staysOut + (1 − rateBefore) × fails.
        var staysOut = outage.StaysOutIn(period, timeline.Hours);
        var fails = rateBefore == 1 ? 1 : (rate - (rateBefore * staysOut)) / (1 - rateBefore);
        for (var r = 0; r < runs; r++)
        {
            ref var pack = ref hasFailed[r / Pack.Width];
            Mask.Set(ref pack, r, Draw(firstRun + r) < (pack[r] ? staysOut : fails));
        }
    }

    /// <summary>A uniform number. A group ties it to others through a Gaussian copula.</summary>
    private double Draw(int run)
    {
        if (groupShare is 0 or 1)
        {
            return (groupShare == 0 ? stream : shared).Uniform(run, period);
        }

        var fromGroup = Math.Sqrt(groupShare) * shared.StandardNormal(run, period);
        var fromOwn = Math.Sqrt(1 - groupShare) * stream.StandardNormal(run, period);
        return MathNet.Numerics.Distributions.Normal.CDF(0, 1, fromGroup + fromOwn);
    }
}
