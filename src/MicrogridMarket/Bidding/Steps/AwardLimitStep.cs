using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// For a microgrid that takes part only day-ahead: withdraws the energy of every sale beyond its award. Output that
/// would otherwise be spilled is still offered, and so is reserve.
/// </summary>
internal sealed class AwardLimitStep : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var stack = draft.Stack;
        var unsold = Math.Max(0, draft.Contracted);
        for (var k = draft.FirstSale; k < stack.Count; k++)
        {
            var segment = stack.Segments[k];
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
                stack.Split(k, unsold);
                unsold = 0;
            }
            else
            {
                stack.Segments[k].Price = Block.None;
                stack.Segments[k].Size = segment.ReservePrice < Block.None ? segment.Size : 0;
            }
        }
    }
}
