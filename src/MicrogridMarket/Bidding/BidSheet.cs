using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>A microgrid's bids for several auctions, and which assets stand behind each block. It is reused.</summary>
internal sealed class BidSheet
{
    private const int InitialCapacity = 64;

    private readonly List<int> ends = [];
    private Block[] blocks = new Block[InitialCapacity];
    private BlockSource[] sources = new BlockSource[InitialCapacity];
    private int count;
    private int openBidStart;

    public ReadOnlySpan<BlockSource> Sources => sources.AsSpan(0, count);

    /// <summary>The blocks that have been added since the last bid ended.</summary>
    public Span<Block> OpenBid => blocks.AsSpan(openBidStart, count - openBidStart);

    public void Clear()
    {
        ends.Clear();
        count = 0;
        openBidStart = 0;
    }

    /// <summary>Adds a block with a segment's prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Segment segment, double quantity, bool isBuy)
    {
        if (count == blocks.Length)
        {
            Array.Resize(ref blocks, 2 * count);
            Array.Resize(ref sources, 2 * count);
        }

        // It is written field by field, as a block that is built first and copied after stalls the processor.
        ref var block = ref blocks[count];
        block.IsBuy = isBuy;
        block.Quantity = quantity;
        block.Price = segment.Price;
        block.ReservePrice = segment.ReservePrice;
        block.IsFirm = segment.IsFirm && segment.Price < Block.None;
        sources[count++] = segment.Source;
    }

    public void EndBid()
    {
        ends.Add(count);
        openBidStart = count;
    }

    /// <summary>What the operator may see. It is valid until the sheet is cleared.</summary>
    public Bids Publish() => new(blocks, [0, .. ends]);
}
