using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Markets;

/// <summary>What a bid is worth to its owner, at the bid's own prices and per hour.</summary>
internal static class BidValue
{
    /// <summary>The surplus of its best award at some prices.</summary>
    public static double BestSurplus(ReadOnlySpan<Block> bid, in AuctionResult prices)
    {
        var energyPrice = prices.EnergyPrice.GetValueOrDefault();
        var surplus = 0.0;
        foreach (ref readonly var block in bid)
        {
            // A buy block is a fixed demand, plus capacity that can sell it back.
            var margin = energyPrice - block.Price;
            var best = double.MaxNative(0, double.MaxNative(margin, prices.ReservePrice - block.ReservePrice));
            surplus += block.Quantity * (best - ((block.IsBuy ? 1 : 0) * UnlessInfinite(margin)));
        }

        return surplus;
    }

    /// <summary>The cost of what it sells and holds, less the value of what it buys.</summary>
    public static double Cost(ReadOnlySpan<Block> bid, ReadOnlySpan<Award> awards)
    {
        var cost = 0.0;
        for (var k = 0; k < bid.Length; k++)
        {
            cost +=
                (UnlessInfinite(bid[k].Price) * awards[k].Energy)
                + (UnlessInfinite(bid[k].ReservePrice) * awards[k].Reserve);
        }

        return cost;
    }

    /// <summary>The same for each run of a pack. Where a run has no block, the prices may be anything.</summary>
    public static Pack Cost(ReadOnlySpan<BlockPack> bid, ReadOnlySpan<AwardPack> awards)
    {
        Pack cost = 0;
        awards = awards[..bid.Length];
        for (var k = 0; k < bid.Length; k++)
        {
            cost +=
                (UnlessInfinite(bid[k].Price) * awards[k].Energy)
                + (UnlessInfinite(bid[k].ReservePrice) * awards[k].Reserve);
        }

        return cost;
    }

    /// <summary>What is not on offer counts as 0. A pack does this without a branch, which would be mispredicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack UnlessInfinite(Pack price) => Pack.OnlyWhere(Pack.Abs(price) < Block.None, price);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double UnlessInfinite(double price) => UnlessInfinite((Pack)price).First;
}
