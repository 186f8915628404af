using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Eq. (X8): a purchase that would raise the billing period's peak is worth less. Planned output has been weighed
/// against the whole charge. Other output saves only this period's part of it. Firm load keeps its price unless the
/// plan sheds it.
/// </summary>
/// <param name="charge">Per MWh: the price of a MW of peak, over the period's hours.</param>
internal sealed class DemandChargeStep(double charge) : RunStep
{
    protected override Mask RunsToChange(BidDraft draft) => -draft.LowestPosition - draft.FreeImport > Block.Tolerance;

    protected override void Apply(BidDraft draft, RunSegments run)
    {
        var excess = -draft.LowestPosition[run.Lane] - draft.FreeImport[run.Lane];
        for (var k = 0; k < run.FirstSale && excess > Block.Tolerance; k++)
        {
            var givesWay = run[k] is { IsFirm: false } or { Source.EnergySlot: Slots.Unserved, Use: PlannedUse.Energy };
            if (givesWay && run[k].Size > excess + Block.Tolerance)
            {
                run.Split(k, excess);
                run.FirstSale++;
            }

            ref var segment = ref run[k];
            var saving = segment.Use == PlannedUse.Energy ? charge : charge / draft.PeriodsAtPeak[run.Lane];
            if (segment.Source.EnergySlot != Slots.Spilled)
            {
                Pack.Lane(ref draft.DemandChargeAtLowest, run.Lane) += saving * Math.Min(excess, segment.Size);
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
