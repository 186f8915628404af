using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>Lets the run's <see cref="Bidder"/> keep some of its flexible sales out of the market.</summary>
internal sealed class WithholdingStep : BidStep
{
    public override void Apply(BidDraft draft)
    {
        if (draft.Bidder is not { } bidder)
        {
            return;
        }

        var position = 0.0;
        foreach (ref var segment in draft.Stack.Segments[draft.FirstSale..])
        {
            if (!segment.IsFirm && segment.Size > Block.Tolerance)
            {
                var isSale = position + segment.Size > draft.Contracted + Block.Tolerance;
                var offer = draft.AsOffer(segment.Size, segment.Price, segment.ReservePrice, segment.Use, isSale);
                var withheld = bidder.Withhold(offer);
                if (double.IsNaN(withheld))
                {
                    throw new InvalidOperationException(
                        $"{bidder.GetType().Name} withheld a quantity that is not a number in period {draft.Period}."
                    );
                }

                segment.Size -= Math.Clamp(withheld, 0, segment.Size);
            }

            position += segment.Size;
        }
    }
}
