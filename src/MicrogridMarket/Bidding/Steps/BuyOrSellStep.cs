using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Divides the stack at a position of 0. Segments below it avoid a purchase, and those above it make a sale.
/// </summary>
internal sealed class BuyOrSellStep : BidStep
{
    public override void Apply(BidDraft draft) => draft.FirstSale = SplitAtZero(draft.Stack, draft.LowestPosition);

    private static int SplitAtZero(OfferStack stack, double position)
    {
        var segments = stack.Segments;
        var k = 0;
        for (; k < segments.Length && position < -Block.Tolerance; k++)
        {
            if (position + segments[k].Size > Block.Tolerance)
            {
                stack.Split(k, -position);
                return k + 1;
            }

            position += segments[k].Size;
        }

        return k;
    }
}
