using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Divides the stack at a position of 0. Segments below it avoid a purchase, and those above it make a sale. The runs
/// cross 0 in different segments, so each of those stands twice: among the purchases, and among the sales.
/// </summary>
internal sealed class BuyOrSellStep : BidStep
{
    // For each segment, the MW of it that lie below 0.
    private Pack[] belowZero = [];

    public override void Apply(BidDraft draft)
    {
        var segments = draft.Segments;
        if (belowZero.Length < segments.Length)
        {
            belowZero = new Pack[2 * segments.Length];
        }

        var position = draft.LowestPosition;
        var buys = draft.Runs & (position < -Block.Tolerance);
        var purchases = 0;
        var firstWithSale = 0;
        for (; purchases < segments.Length && buys.Any; purchases++)
        {
            var size = segments[purchases].Size;
            var part = Pack.OnlyWhere(buys, Pack.Where(position + size > Block.Tolerance, -position, size));
            belowZero[purchases] = part;
            firstWithSale += firstWithSale == purchases && !(part < size).Any ? 1 : 0;
            position += size;
            buys &= position < -Block.Tolerance;
        }

        var repeated = purchases - firstWithSale;
        var count = segments.Length;
        segments = draft.Stack.Segments.Resize(count + repeated);
        segments[firstWithSale..count].CopyTo(segments[purchases..]);
        for (var k = firstWithSale; k < purchases; k++)
        {
            segments[k + repeated].Size -= belowZero[k];
            segments[k].Size = belowZero[k];
        }

        draft.FirstSale = purchases;
    }
}
