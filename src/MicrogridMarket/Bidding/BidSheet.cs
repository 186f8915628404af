using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>A microgrid's bids for several auctions, and which assets stand behind each block. It is reused.</summary>
internal sealed class BidSheet
{
    private readonly List<int> ends = [];
    private Block[] blocks = new Block[64];
    private Source[] sources = new Source[64];
    private int count;

    public ReadOnlySpan<Source> Sources => sources.AsSpan(0, count);

    public void Clear()
    {
        ends.Clear();
        count = 0;
    }

    public void Add(in Block block, Source source)
    {
        if (block.Quantity <= Block.Tolerance)
        {
            return;
        }

        if (count == blocks.Length)
        {
            Array.Resize(ref blocks, 2 * count);
            Array.Resize(ref sources, 2 * count);
        }

        (blocks[count], sources[count]) = (block, source);
        count++;
    }

    public void EndBid() => ends.Add(count);

    /// <summary>What the operator may see. It is valid until the sheet is cleared.</summary>
    public Bids Publish() => new(blocks, [0, .. ends]);
}
