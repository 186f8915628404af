using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Participants;

/// <summary>Tells a microgrid's bids which peak to defend under a demand charge, and how hard.</summary>
internal sealed class PeakWatch
{
    // An import within this many MW of the peak is at the peak.
    private const double PowerTolerance = 1e-6;

    // Both are by period. The second is the MW of import that the plan expects to pay for anyway.
    private readonly Horizon[] billingPeriods;
    private readonly double[] plannedPeaks;

    public PeakWatch(DemandCharge charge, Plan plan, Timeline timeline)
    {
        var all = charge.BillingPeriods(timeline).ToList();
        billingPeriods = [.. all.SelectMany(billing => Enumerable.Repeat(billing, billing.Count))];
        plannedPeaks =
        [
            .. all.SelectMany(billing => Enumerable.Repeat(plan.PeakImport(billing.First, billing.End), billing.Count)),
        ];

        // A day that was planned under uncertainty may allow for more.
        foreach (var (day, totals) in timeline.Days.Zip(plan.Days))
        {
            var count = Math.Min(day.End, billingPeriods[day.First].End) - day.First;
            Array.Fill(plannedPeaks, Math.Max(plannedPeaks[day.First], totals.PeakImport), day.First, count);
        }
    }

    /// <summary>The MW up to which imports add no charge.</summary>
    public double FreeImport(in PeakRecord record, int period) => Math.Max(record.Import, plannedPeaks[period]);

    /// <summary>This period, and the later ones that are expected at the peak, going by the run so far.</summary>
    public double PeriodsAtPeak(in PeakRecord record, int period)
    {
        var billing = billingPeriods[period];
        return 1 + ((billing.End - 1.0 - period) * record.PeriodsAtPeak / (period - billing.First + 1));
    }

    /// <summary>Notes a period's MW of import.</summary>
    public void Enter(ref PeakRecord record, int period, double import)
    {
        var excess = import - FreeImport(record, period);
        var periods = excess > PowerTolerance ? 0 : record.PeriodsAtPeak + (excess > -PowerTolerance ? 1 : 0);
        record = period == billingPeriods[period].End - 1 ? default : new(Math.Max(record.Import, import), periods);
    }
}
