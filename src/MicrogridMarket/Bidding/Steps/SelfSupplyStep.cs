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
        var limit = draft.IsCutOff ? 0 : importLimit;
        foreach (ref var segment in draft.Stack.Segments[..draft.FirstSale])
        {
            var isCheaperThanFloor = segment.MeritPrice < priceFloor && segment.Use != PlannedUse.Reserve;
            var beyondLimit = double.MaxNative(0, -limit - position);
            var own = isCheaperThanFloor ? segment.Size : double.MinNative(segment.Size, beyondLimit);
            segment.SelfSupplied = own;
            segment.Size -= own;
            position += own;
            position += segment.Size;

            // A buy block that is not awarded leaves its segment taken.
            slotPower[segment.Source.EnergySlot] += efficiency * (own + segment.Size);
        }
    }
}
