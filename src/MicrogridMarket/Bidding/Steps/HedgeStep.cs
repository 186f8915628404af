using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Adds a <see cref="Hedge"/> to a day-ahead stack. Awards are financial, so no asset backs its energy.
/// </summary>
/// <param name="hedges">By period.</param>
internal sealed class HedgeStep(Hedge[] hedges) : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var hedge = hedges[draft.Period];
        foreach (ref var segment in draft.Segments)
        {
            segment.ReservePrice = Pack.Max(segment.ReservePrice, hedge.ReserveFloor);
        }

        if (Math.Abs(hedge.Energy) > Block.Tolerance)
        {
            // A purchase lowers the lowest position, and is given up again above its price.
            draft.SlotPower[Slots.FirstAsset] += Math.Min(0, hedge.Energy);
            var use = hedge.Energy > 0 ? PlannedUse.Energy : PlannedUse.Idle;
            var tag = SegmentTag.Of(Slots.FirstAsset, use, isFirm: false);
            draft.Stack.AddAtFixedPrice(Math.Abs(hedge.Energy), hedge.Price, meritPrice: hedge.Price, tag);
        }
    }
}
