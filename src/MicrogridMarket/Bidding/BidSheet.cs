using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>A microgrid's bids for several auctions, and which assets stand behind each block. It is reused.</summary>
internal sealed class BidSheet
{
    private readonly List<int> ends = [];
    private Block[] blocks = new Block[64];
    private BlockSource[] sources = new BlockSource[64];
    private int count;

    public ReadOnlySpan<BlockSource> Sources => sources.AsSpan(0, count);

    public void Clear()
    {
        ends.Clear();
        count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(bool isBuy, double quantity, double price, double reservePrice, bool isFirm, in BlockSource source)
    {
        if (quantity <= Block.Tolerance)
        {
            return;
        }

        if (count == blocks.Length)
        {
            Array.Resize(ref blocks, 2 * count);
            Array.Resize(ref sources, 2 * count);
        }

        // Field by field, as a block that is built first and copied after stalls the processor.
        ref var block = ref blocks[count];
        (block.IsBuy, block.Quantity, block.Price, block.ReservePrice, block.IsFirm) = (isBuy, quantity, price, reservePrice, isFirm);
        sources[count++] = source;
    }

    public void EndBid() => ends.Add(count);

    /// <summary>What the operator may see. It is valid until the sheet is cleared.</summary>
    public Bids Publish() => new(blocks, [0, .. ends]);
}
