using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Microgrids;

/// <summary>The time over which a demand charge finds the highest import.</summary>
public enum BillingPeriod
{
    /// <summary>Each day of the study.</summary>
    Day,

    /// <summary>Each calendar month, in local time. A part of a month pays in full.</summary>
    Month,

    /// <summary>The whole study.</summary>
    Study,
}

/// <summary>What a run's bids remember of the current billing period.</summary>
/// <param name="Import">Its highest import so far, in MW.</param>
/// <param name="PeriodsAtPeak">How many periods it has spent at the peak that it now defends.</param>
internal readonly record struct PeakRecord(double Import, int PeriodsAtPeak);

/// <summary>
/// A charge on a microgrid's highest import. It leaves the market, and so is part of the system cost.
/// </summary>
public sealed record DemandCharge : ScenarioPart
{
    [Key("Paid on its highest import in each billing period.", Unit = "per MW", Min = 0, Max = 1e9)]
    public required double Price { get; init; }

    [Key("The billing period. Months are calendar months, and a part of one pays in full.")]
    public required BillingPeriod Per { get; init; }

    /// <summary>The study's billing periods, in order.</summary>
    internal IEnumerable<Horizon> BillingPeriods(Timeline timeline)
    {
        bool IsFirst(int t) =>
            t == 0
            || (Per == BillingPeriod.Day && timeline.StartsDay(t))
            || (Per == BillingPeriod.Month && timeline.Starts[t].Month != timeline.Starts[t - 1].Month);
        int[] edges = [.. Enumerable.Range(0, timeline.Count).Where(IsFirst), timeline.Count];
        return edges.Zip(edges.Skip(1), (first, end) => new Horizon(timeline, first, end - first));
    }
}
