using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// Draws one unit's outages for consecutive runs, as a chain of two states. Repairs take the mean repair time, and
/// failures come just often enough for the chance of being out to equal the rate in every period, the first too.
/// </summary>
internal sealed class OutageSampler(MarketSetup setup, Outage outage, string[] name, int firstRun, int runs)
{
    private readonly RandomStream stream = new(setup.MonteCarlo.Seed, ["outage", .. name]);
    private readonly bool[] isBroken = new bool[runs];
    private int period = -1;
    private double rate;
    private bool isLeftOut;

    public bool IsOut(int run) => isLeftOut || isBroken[run];

    public void Advance()
    {
        var before = rate;
        (rate, isLeftOut) = (outage.RateIn(++period), outage.LeavesOut(period));

        // rate = before × stays + (1 - before) × fails. Where the rate moves too fast for that, the repair time gives way.
        var stays = before == 0 ? 0 : Math.Min(rate / before, Math.Max(Math.Max(0, 1 - (setup.Timeline.Hours / outage.RepairHours)), (rate - 1 + before) / before));
        var fails = before == 1 ? 1 : (rate - (before * stays)) / (1 - before);
        for (var r = 0; r < runs; r++)
        {
            isBroken[r] = stream.Uniform(firstRun + r, period) < (isBroken[r] ? stays : fails);
        }
    }
}
