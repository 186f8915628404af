using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// For a microgrid that takes part only day-ahead: withdraws the energy of every sale beyond its award. Output that
/// would otherwise be spilled is still offered, and so is reserve.
/// </summary>
internal sealed class AwardLimitStep : RunStep
{
    protected override Mask RunsToChange(BidDraft draft) => true;

    protected override void Apply(BidDraft draft, RunSegments run)
    {
        var unsold = Math.Max(0, draft.Contracted[run.Lane]);
        for (var k = run.FirstSale; k < run.Count; k++)
        {
            var segment = run[k];
            if (segment.Price == Block.None)
            {
                continue;
            }

            if (segment.Source.EnergySlot == Slots.Spilled || segment.Size <= unsold + Block.Tolerance)
            {
                unsold -= segment.Size;
            }
            else if (unsold > Block.Tolerance)
            {
                run.Split(k, unsold);
                unsold = 0;
            }
            else
            {
                run[k].Price = Block.None;
                run[k].Size = segment.ReservePrice < Block.None ? segment.Size : 0;
            }
        }
    }
}
