using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>Bids that each stand on their own, and which assets stand behind each block. It is reused.</summary>
internal sealed class BidSheet
{
    // Where each bid starts, and at last where the final one ends.
    private readonly List<int> starts = [0];

    // By lane, where the next block of the bids that are being added goes.
    private readonly int[] nextPlaces = new int[Pack.Width];
    private Block[] blocks = [];
    private BlockSource[] sources = [];
    private int count;

    /// <summary>The number of bids.</summary>
    public int Count => starts.Count - 1;

    /// <summary>It stays valid while further bids are added.</summary>
    public ArraySegment<Block> BlocksOf(int bid) => new(blocks, starts[bid], starts[bid + 1] - starts[bid]);

    public ReadOnlySpan<BlockSource> SourcesOf(int bid) => sources.AsSpan(starts[bid]..starts[bid + 1]);

    public void Clear()
    {
        starts.RemoveRange(1, starts.Count - 1);
        count = 0;
    }

    /// <summary>Adds a bid for each of some runs of a pack, in order.</summary>
    public void Add(ReadOnlySpan<DraftBlockPack> bids, Mask runs)
    {
        Pack lengths = 0;
        foreach (ref readonly var block in bids)
        {
            lengths += Pack.OnlyWhere(block.Quantity > 0, 1);
        }

        var next = nextPlaces.AsSpan();
        foreach (var lane in runs)
        {
            next[lane] = count;
            count += double.ConvertToIntegerNative<int>(lengths[lane]);
            starts.Add(count);
        }

        if (count > blocks.Length)
        {
            Array.Resize(ref blocks, count * 3 / 2);
            Array.Resize(ref sources, blocks.Length);
        }

        var allBlocks = blocks.AsSpan();
        var allSources = sources.AsSpan(0, allBlocks.Length);
        foreach (ref readonly var from in bids)
        {
            foreach (var lane in runs & (from.Quantity > 0))
            {
                // It is written field by field, as a block that is built first and copied after stalls the processor.
                var place = next[lane]++;
                ref var block = ref allBlocks[place];
                block.IsBuy = from.IsBuy;
                block.IsFirm = from.IsFirm[lane];
                block.Quantity = from.Quantity[lane];
                block.Price = from.Price[lane];
                block.ReservePrice = from.ReservePrice[lane];
                var tag = from.Tags.Get(lane);
                allSources[place] = new BlockSource(tag.EnergySlot, tag.ReserveSlot, from.ReserveFactor[lane]);
            }
        }
    }

    /// <summary>What the operator may see, in arrays of its own.</summary>
    public DayAheadBids Copy() => new(blocks[..count], [.. starts]);
}
