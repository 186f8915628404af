using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// A microgrid's real-time bids for a batch, pack after pack, and which assets stand behind each block. It is reused.
/// </summary>
/// <param name="hasTransformer">Without one, every reserve factor is 1, and none is kept.</param>
internal sealed class RealTimeSheet(bool hasTransformer)
{
    // Where each pack's blocks start, and at last where the final one's end.
    private int[] starts = [0];
    private BlockPack[] blocks = [];
    private SegmentTags[] tags = [];
    private Pack[] reserveFactors = [];

    /// <summary>Empties it for the bids of some packs.</summary>
    public void Begin(int packs) => starts = starts.Length == packs + 1 ? starts : new int[packs + 1];

    /// <summary>Takes a pack's bids. Each pack must have its turn, in order.</summary>
    public void Add(int pack, ReadOnlySpan<DraftBlockPack> bids, Mask runs)
    {
        var first = starts[pack];
        var end = starts[pack + 1] = first + bids.Length;
        if (end > blocks.Length)
        {
            // The other packs will need about as many blocks as those so far, and a quarter more saves growing again.
            var capacity = end * (starts.Length - 1) / (pack + 1);
            Grow(capacity + (capacity / 4));
        }

        var ownBlocks = blocks.AsSpan(first, bids.Length);
        var ownTags = tags.AsSpan(first, bids.Length);
        for (var k = 0; k < bids.Length; k++)
        {
            ref readonly var from = ref bids[k];
            ref var block = ref ownBlocks[k];
            block.Quantity = Pack.OnlyWhere(runs, from.Quantity);
            block.Price = from.Price;
            block.ReservePrice = from.ReservePrice;
            block.IsFirm = from.IsFirm;
            block.IsBuy = from.IsBuy;
            ownTags[k] = from.Tags;
        }

        for (var k = 0; k < bids.Length && hasTransformer; k++)
        {
            reserveFactors[first + k] = bids[k].ReserveFactor;
        }
    }

    /// <summary>What the operator may see. It is valid until the sheet begins again.</summary>
    public RealTimeBids Publish() => new(blocks, starts);

    /// <summary>A pack's bids, with their awards from among the whole batch's.</summary>
    public AwardedPack Awarded(int pack, AwardPack[] awards)
    {
        var first = starts[pack];
        var count = starts[pack + 1] - first;
        var awarded = new AwardedPack
        {
            Blocks = blocks.AsSpan(first, count),
            Tags = tags.AsSpan(first, count),
            ReserveFactors = hasTransformer ? reserveFactors.AsSpan(first, count) : [],
            Awards = awards.AsSpan(first, count),
        };
        ProcessorCache.FetchNext(awarded.Blocks);
        ProcessorCache.FetchNext(awarded.Tags);
        ProcessorCache.FetchNext(awarded.Awards);
        return awarded;
    }

    private void Grow(int capacity)
    {
        Array.Resize(ref blocks, capacity);
        Array.Resize(ref tags, capacity);
        Array.Resize(ref reserveFactors, hasTransformer ? capacity : 0);
    }
}

/// <summary>The real-time bids of a pack of runs, once they have cleared. All four run over its blocks.</summary>
internal readonly ref struct AwardedPack
{
    public ReadOnlySpan<BlockPack> Blocks { get; init; }

    public ReadOnlySpan<SegmentTags> Tags { get; init; }

    /// <summary>It is empty without a transformer.</summary>
    public ReadOnlySpan<Pack> ReserveFactors { get; init; }

    public ReadOnlySpan<AwardPack> Awards { get; init; }
}
