using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>Lets the run's <see cref="Bidder"/> keep some of its flexible sales out of the market.</summary>
internal sealed class WithholdingStep : BidStep
{
    public override void Apply(BidDraft draft)
    {
        foreach (var lane in draft.HasBidder)
        {
            Withhold(draft, lane);
        }
    }

    private static void Withhold(BidDraft draft, int lane)
    {
        var bidder = draft.Bidders[lane]!;
        var position = 0.0;
        foreach (ref var segment in draft.Segments[draft.FirstSale..])
        {
            ref var size = ref Pack.Lane(ref segment.Size, lane);
            var tag = segment.Tags.Get(lane);
            if (!tag.IsFirm && size > Block.Tolerance)
            {
                var isSale = position + size > draft.Contracted[lane] + Block.Tolerance;
                var price = segment.Price[lane];
                var offer = draft.AsOffer(size, price, segment.ReservePrice[lane], tag.Use, isSale);
                var withheld = bidder.Withhold(offer);
                if (double.IsNaN(withheld))
                {
                    throw new InvalidOperationException(
                        $"{bidder.GetType().Name} withheld a quantity that is not a number in period {draft.Period}."
                    );
                }

                size -= Math.Clamp(withheld, 0, size);
            }

            position += size;
        }
    }
}
