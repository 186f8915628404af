namespace MicrogridMarket.Markets;

/// <summary>
/// Awards the blocks that maximise welfare, and gives everyone at a bus the same prices. Derive from it for a design
/// that keeps these awards, but pays for them differently.
/// </summary>
/// <param name="rules">The market's rules.</param>
public class UniformPriceAuction(MarketRules rules) : MarketMechanism
{
    private readonly Auction auction = new(rules);
    private NodalAuction? nodal;

    internal override bool HasUniformRealTimePrices => GetType() == typeof(UniformPriceAuction);

    /// <inheritdoc/>
    public override Clearing Clear(AuctionRound round)
    {
        ArgumentNullException.ThrowIfNull(round);
        if (round.Network is { } network)
        {
            return (nodal ??= new NodalAuction(rules)).Clear(round, network);
        }

        auction.Open();
        for (var i = 0; i < round.Participants; i++)
        {
            auction.Add(round.BidOf(i));
        }

        var clearing = auction.Clear(round.Grid, round.ReserveRequirement, round.WarmStart);
        var prices = new AuctionResult { EnergyPrice = clearing.EnergyPrice, ReservePrice = clearing.ReservePrice };
        var results = round.Results;
        var firstBlock = 0;
        for (var i = 0; i < results.Length; i++)
        {
            var blockAwards = round.BlockAwardsOf(i);
            auction.Collect(firstBlock, blockAwards);
            results[i] = new AuctionResult(Award.SumOf(blockAwards), prices);
            firstBlock += blockAwards.Length;
        }

        return clearing;
    }
}
