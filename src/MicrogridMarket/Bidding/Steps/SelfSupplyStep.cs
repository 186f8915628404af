using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Takes out of the bid what the microgrid must supply itself: where the connection cannot import instead, and where it
/// would not buy even at the price floor.
/// </summary>
/// <param name="importLimit">In MW. It may be infinite.</param>
/// <param name="priceFloor">Per MWh.</param>
/// <param name="efficiency">The transformer's, or 1.</param>
internal sealed class SelfSupplyStep(double importLimit, double priceFloor, double efficiency) : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var position = draft.LowestPosition;
        var slotPower = draft.SlotPower;
        var limit = Pack.Where(draft.IsCutOff, 0, importLimit);
        foreach (ref var segment in draft.Segments[..draft.FirstSale])
        {
            var isCheaperThanFloor = (segment.MeritPrice < priceFloor) & !segment.Tags.IsPlannedReserve;
            var beyondLimit = Pack.Max(0, -limit - position);
            var own = Pack.Where(isCheaperThanFloor, segment.Size, Pack.Min(segment.Size, beyondLimit));
            var bought = segment.Size - own;
            segment.SelfSupplied = own;
            segment.Size = bought;
            position = position + own + bought;

            // A buy block that is not awarded leaves its segment taken.
            var taken = efficiency * (own + bought);
            for (var lane = 0; lane < Pack.Width; lane++)
            {
                Pack.Lane(ref slotPower[segment.Tags.Get(lane).EnergySlot], lane) += taken[lane];
            }
        }
    }
}
