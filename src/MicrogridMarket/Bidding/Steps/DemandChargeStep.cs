using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Eq. (X8): a purchase that would raise the billing period's peak is worth the whole charge less. Firm load keeps
/// its price unless the plan sheds it, since a run that shed load at each new high would never pay for a higher peak.
/// </summary>
/// <param name="charge">Per MWh: the price of a MW of peak, over the period's hours.</param>
/// <param name="plannedPeaks">By period, the MW of import that the plan expects to pay for anyway.</param>
internal sealed class DemandChargeStep(double charge, double[] plannedPeaks) : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var stack = draft.Stack;
        var excess = -draft.LowestPosition - Math.Max(draft.PeakImport, plannedPeaks[draft.Period]);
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
            if (segment.Source.EnergySlot != Slots.Spilled)
            {
                draft.DemandChargeAtLowest += charge * Math.Min(excess, segment.Size);
            }

            if (givesWay)
            {
                segment.Price -= charge;
                segment.MeritPrice -= charge;
            }

            excess -= segment.Size;
        }
    }
}
