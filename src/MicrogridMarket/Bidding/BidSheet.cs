using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>A microgrid's bids for several auctions, and which assets stand behind each block. It is reused.</summary>
internal sealed class BidSheet
{
    private const int InitialCapacity = 64;

    // Where each bid starts, and at last where the final one ends.
    private readonly List<int> starts = [0];
    private Block[] blocks = new Block[InitialCapacity];
    private BlockSource[] sources = new BlockSource[InitialCapacity];
    private int count;

    public ReadOnlySpan<Block> Blocks => blocks.AsSpan(0, count);

    public ReadOnlySpan<BlockSource> Sources => sources.AsSpan(0, count);

    public void Clear()
    {
        starts.RemoveRange(1, starts.Count - 1);
        count = 0;
    }

    /// <summary>Adds one run's bid, from the blocks of its pack.</summary>
    public void Add(ReadOnlySpan<BlockPack> bid, int lane)
    {
        if (count + bid.Length > blocks.Length)
        {
            Array.Resize(ref blocks, (count + bid.Length) * 3 / 2);
            Array.Resize(ref sources, blocks.Length);
        }

        var newBlocks = blocks.AsSpan(count, bid.Length);
        var newSources = sources.AsSpan(count, bid.Length);
        var added = 0;
        foreach (ref readonly var from in bid)
        {
            // Each is written, and kept only if it has a size. The processor could not predict a branch.
            var tag = from.Tags.Get(lane);
            ref var block = ref newBlocks[added];
            block.IsBuy = from.IsBuy;
            block.IsFirm = from.IsFirm[lane];
            block.Quantity = from.Quantity[lane];
            block.Price = from.Price[lane];
            block.ReservePrice = from.ReservePrice[lane];
            newSources[added] = new BlockSource(tag.EnergySlot, tag.ReserveSlot, from.ReserveFactor[lane]);
            added += block.Quantity > 0 ? 1 : 0;
        }

        count += added;
        starts.Add(count);
    }

    /// <summary>What the operator may see. It is valid until the sheet is cleared.</summary>
    public Bids Publish() => new(blocks, [.. starts]);
}
