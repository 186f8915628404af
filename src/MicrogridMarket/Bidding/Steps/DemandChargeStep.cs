using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Eq. (X8): a purchase that would raise the billing period's peak is worth less. Planned output has been weighed
/// against the whole charge. Other output saves only this period's part of it. Firm load keeps its price unless the
/// plan sheds it.
/// </summary>
/// <param name="charge">Per MWh: the price of a MW of peak, over the period's hours.</param>
internal sealed class DemandChargeStep(double charge) : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var stack = draft.Stack;
        var excess = -draft.LowestPosition - draft.FreeImport;
        draft.DemandChargeAtLowest = 0;
        for (var k = 0; k < draft.FirstSale && excess > Block.Tolerance; k++)
        {
            var givesWay =
                stack.Segments[k] is { IsFirm: false } or { Source.EnergySlot: Slots.Unserved, Use: PlannedUse.Energy };
            if (givesWay && stack.Segments[k].Size > excess + Block.Tolerance)
            {
                stack.Split(k, excess);
                draft.FirstSale++;
            }

            ref var segment = ref stack.Segments[k];
            var saving = segment.Use == PlannedUse.Energy ? charge : charge / draft.PeriodsAtPeak;
            if (segment.Source.EnergySlot != Slots.Spilled)
            {
                draft.DemandChargeAtLowest += saving * Math.Min(excess, segment.Size);
            }

            if (givesWay)
            {
                segment.Price -= saving;
                segment.MeritPrice -= saving;
            }

            excess -= segment.Size;
        }
    }
}
