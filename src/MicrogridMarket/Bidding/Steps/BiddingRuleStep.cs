using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>Lets the run's <see cref="Bidder"/> price every block that is not firm.</summary>
internal sealed class BiddingRuleStep : BidStep
{
    public override void Apply(BidDraft draft)
    {
        foreach (var lane in draft.HasBidder)
        {
            foreach (ref var block in draft.Blocks)
            {
                if (block.Quantity[lane] > 0 && !block.IsFirm[lane])
                {
                    Reprice(draft, ref block, lane);
                }
            }
        }
    }

    private static void Reprice(BidDraft draft, ref DraftBlockPack block, int lane)
    {
        var bidder = draft.Bidders[lane]!;
        ref var price = ref Pack.Lane(ref block.Price, lane);
        ref var reservePrice = ref Pack.Lane(ref block.ReservePrice, lane);
        var quantity = block.Quantity[lane];
        var truthful = draft.AsOffer(quantity, price, reservePrice, block.Tags.Get(lane).Use, block.IsSale);
        var bid = bidder.Reprice(truthful);
        if (bid.Price is double.NaN || bid.ReservePrice is double.NaN)
        {
            throw new InvalidOperationException(
                $"{bidder.GetType().Name} gave a price that is not a number in period {draft.Period}."
            );
        }

        // A rule cannot offer energy or reserve that the asset does not have.
        price = truthful.Price is not null && bid.Price is { } forEnergy ? forEnergy : Block.None;
        reservePrice =
            truthful.ReservePrice is not null && bid.ReservePrice is { } forReserve
                ? Math.Max(0, forReserve)
                : Block.None;
    }
}
