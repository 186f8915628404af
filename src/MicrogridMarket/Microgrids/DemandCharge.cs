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
        int KeyOf(Horizon day) =>
            Per switch
            {
                BillingPeriod.Day => day.First,
                BillingPeriod.Month => (12 * timeline.Starts[day.First].Year) + timeline.Starts[day.First].Month,
                _ => 0,
            };
        return timeline
            .Days.GroupBy(KeyOf)
            .Select(days => new Horizon(timeline, days.First().First, days.Sum(day => day.Count)));
    }
}
