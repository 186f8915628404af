using MicrogridMarket.Markets;

namespace MicrogridMarket.Planning;

/// <summary>One way in which a day may turn out: a scenario in the sense of stochastic programming.</summary>
/// <param name="Probability">From 0 to 1.</param>
/// <param name="Inputs">For each asset, its demand or available MW by period.</param>
/// <param name="GridOffers">The grid's terms for the physical exchange, by period.</param>
internal sealed record PlanningScenario(double Probability, double[][] Inputs, GridOffer[] GridOffers)
{
    /// <summary>False if it is only one outcome of real time, on which the day-ahead bid does not rest.</summary>
    public bool IsDayAheadBid { get; init; } = true;

    /// <summary>
    /// Whether output may be spilled in it, and soft constraints violated, even if the plan has no need to.
    /// </summary>
    public bool AllowsViolations { get; init; }

    /// <summary>
    /// For a rehearsed day, whether each asset is out of service, by period. Quick units may then also start off the
    /// plan.
    /// </summary>
    public bool[][]? Outages { get; init; }

    /// <summary>
    /// For a rehearsed day, the neighbours' position and the local prices, in place of the indicative ones.
    /// </summary>
    public MarketOutlook? Outlook { get; init; }
}
