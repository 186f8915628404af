using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>Lets the run's <see cref="Bidder"/> price every block that is not firm.</summary>
internal sealed class BiddingRuleStep : BidStep
{
    public override void Apply(BidDraft draft)
    {
        if (draft.Bidder is not { } bidder)
        {
            return;
        }

        var blocks = draft.Sheet.OpenBid;
        var notes = draft.Notes;
        for (var k = 0; k < blocks.Length; k++)
        {
            ref var block = ref blocks[k];
            if (block.IsFirm)
            {
                continue;
            }

            var truthful = draft.AsOffer(
                block.Quantity,
                block.Price,
                block.ReservePrice,
                notes[k].Use,
                notes[k].IsSale
            );
            var bid = bidder.Reprice(truthful);
            if (bid.Price is double.NaN || bid.ReservePrice is double.NaN)
            {
                throw new InvalidOperationException(
                    $"{bidder.GetType().Name} gave a price that is not a number in period {draft.Period}."
                );
            }

            // A rule cannot offer energy or reserve that the asset does not have.
            block.Price = truthful.Price is not null && bid.Price is { } price ? price : Block.None;
            block.ReservePrice =
                truthful.ReservePrice is not null && bid.ReservePrice is { } reservePrice
                    ? Math.Max(0, reservePrice)
                    : Block.None;
        }
    }
}
