using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace MicrogridMarket.Bidding;

/// <summary>
/// The bids that a microgrid offers in place of its first ones in a period, with all that is needed to dispatch them.
/// They are numbered from 0. It is reused, since so many bids would be slow to collect as garbage.
/// </summary>
/// <param name="slots">How many the microgrid has.</param>
internal sealed class AlternativeSheet(int slots)
{
    private readonly BidSheet bids = new();

    // By bid, and then by slot.
    private readonly List<double> slotPower = [];

    public void Clear()
    {
        bids.Clear();
        slotPower.Clear();
    }

    /// <summary>Adds the bids of some runs of a draft, in order, and returns the number of the first.</summary>
    public int Add(BidDraft draft, Mask runs)
    {
        var first = bids.Count;
        bids.Add(draft.Blocks, runs);
        foreach (var lane in runs)
        {
            foreach (ref readonly var power in draft.SlotPower.AsSpan())
            {
                slotPower.Add(power[lane]);
            }
        }

        return first;
    }

    /// <summary>What the operator may see. It stays valid until the sheet is cleared.</summary>
    public ArraySegment<Block> BlocksOf(int bid) => bids.BlocksOf(bid);

    /// <summary>The assets behind each block.</summary>
    public ReadOnlySpan<BlockSource> SourcesOf(int bid) => bids.SourcesOf(bid);

    /// <summary>Each slot's MW if no block is awarded.</summary>
    public ReadOnlySpan<double> SlotPowerOf(int bid) => AsSpan(slotPower).Slice(bid * slots, slots);
}
