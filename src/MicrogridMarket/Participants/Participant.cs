using MicrogridMarket.Bidding;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Strategies;

namespace MicrogridMarket.Participants;

/// <summary>
/// A microgrid in the market: its assets, with the strategy that plans them and the rule that prices them.
/// </summary>
public sealed record Participant : Microgrid
{
    [Key("How it plans tomorrow.", Default = "`deterministic`")]
    [ListedBefore(nameof(Markets))]
    public Strategy Strategy { get; init; } = new DeterministicStrategy();

    [Key("How it prices the blocks of its bids.", Default = "`truthful`")]
    [ListedBefore(nameof(Markets))]
    public BiddingRule Bidding { get; init; } = new TruthfulBidding();

    /// <summary>The microgrids that its <c>count</c> stands for.</summary>
    internal IEnumerable<Participant> Copies() =>
        Count == 1
            ? [this]
            : Enumerable
                .Range(1, Count)
                .Select(k => this with { Name = FormattableString.Invariant($"{Name}-{k}"), Count = 1 });
}
