namespace MicrogridMarket.Markets;

/// <summary>Asks a microgrid for offers to leave its scheduled commitment in one period of one market.</summary>
/// <param name="Period">The study's period.</param>
/// <param name="IsRealTime">False in the day-ahead market.</param>
/// <param name="Taken">
/// The offers of its last reply that the operator has taken, by their places in it. Offers are wanted in their runs.
/// </param>
/// <param name="Refused">Likewise, those that would not raise welfare as their auctions now stand.</param>
/// <param name="WithNewPrices">The further runs in which offers are wanted.</param>
/// <param name="Provisional">For each run with an auction of its own, its award and its prices as they now stand.</param>
internal sealed record SwitchRequest(
    int Period,
    bool IsRealTime,
    int[] Taken,
    int[] Refused,
    int[] WithNewPrices,
    ReadOnlyMemory<AuctionResult> Provisional
);

/// <summary>A microgrid's offers. They are valid until it is asked again.</summary>
internal sealed record SwitchReply(List<SwitchOffer> Offers);

/// <summary>A whole bid that may replace a microgrid's bid in one auction. It does not say what is switched.</summary>
/// <param name="Run">Within the batch.</param>
/// <param name="Blocks">The bid. It is valid until the microgrid bids for the next period.</param>
/// <param name="FixedCost">What it costs per hour beyond the first bid, if no block of either is awarded.</param>
internal readonly record struct SwitchOffer(int Run, ArraySegment<Block> Blocks, double FixedCost)
{
    /// <summary>Whether it must replace the first bid, because an earlier day-ahead switch still binds.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Whether it undoes a switch for which the day-ahead auction of this period promised a payment.</summary>
    public bool UndoesDayAheadSwitch { get; init; }
}
