namespace MicrogridMarket.Markets;

internal readonly record struct NamedBlock(string Participant, Block Block);

/// <summary>One auction on its own, outside any study.</summary>
/// <param name="Clearing">Its prices.</param>
/// <param name="Awards">Each participant's net award, in order of name.</param>
internal sealed record StandaloneAuction(Clearing Clearing, IReadOnlyList<(string Participant, Award Award)> Awards)
{
    public static StandaloneAuction Clear(
        IEnumerable<NamedBlock> blocks,
        MarketRules rules,
        double requirement,
        GridOffer grid = default
    )
    {
        // One order for any order of the input, so that even the rounding is the same.
        var bids = blocks
            .GroupBy(each => each.Participant, each => each.Block)
            .OrderBy(bid => bid.Key, StringComparer.Ordinal)
            .Select(bid =>
                (
                    bid.Key,
                    Blocks: bid.OrderBy(block =>
                            (block.IsBuy, block.Price, block.ReservePrice, block.Quantity, block.IsFirm)
                        )
                        .ToArray()
                )
            )
            .ToList();
        var auction = new Auction(rules);
        auction.Open();
        bids.ForEach(bid => auction.Add(bid.Blocks));
        var clearing = auction.Clear(grid, requirement);
        var awards = new List<(string, Award)>();
        var first = 0;
        foreach (var (participant, own) in bids)
        {
            var blockAwards = new Award[own.Length];
            auction.Collect(first, blockAwards);
            awards.Add((participant, Award.SumOf(blockAwards)));
            first += own.Length;
        }

        return new StandaloneAuction(clearing, awards);
    }
}
