using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// The segments of a pack of runs. Each run's lane is put into its own merit order when they are read.
/// </summary>
internal sealed class MeritOrder
{
    private const int InitialCapacity = 16;

    private SegmentPack[] segments = new SegmentPack[InitialCapacity];
    private int sortedCount;

    public int Count { get; private set; }

    /// <summary>Where the next segment goes. It is below the count while runs add theirs one after the other.</summary>
    public int Next { get; set; }

    public Span<SegmentPack> AsAdded => segments.AsSpan(0, Count);

    /// <summary>In merit order. Equal segments keep the order in which they were added.</summary>
    public Span<SegmentPack> Sorted
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (sortedCount < Count)
            {
                Sort();
            }

            return segments.AsSpan(0, Count);
        }
    }

    public void Clear()
    {
        Count = 0;
        Next = 0;
        sortedCount = 0;
    }

    /// <summary>The place for the next segment. A new one is empty in every run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref SegmentPack Append()
    {
        if (Next == segments.Length)
        {
            Array.Resize(ref segments, 2 * Next);
        }

        ref var segment = ref segments[Next++];
        if (Next > Count)
        {
            Count = Next;
            segment.Clear();
        }

        return ref segment;
    }

    /// <summary>Changes their number, for a caller that will put them all in order itself.</summary>
    public Span<SegmentPack> Resize(int count)
    {
        if (count > segments.Length)
        {
            Array.Resize(ref segments, 2 * count);
        }

        Count = count;
        Next = count;
        sortedCount = count;
        return AsAdded;
    }

    /// <summary>
    /// A stable insertion sort in every lane at once. Segments that were sorted before keep their order.
    /// </summary>
    private void Sort()
    {
        var all = AsAdded;
        for (var k = Math.Max(1, sortedCount); k < all.Length; k++)
        {
            var meritPrice = all[k].MeritPrice;
            if (!(all[k - 1].MeritPrice > meritPrice).Any)
            {
                continue;
            }

            var size = all[k].Size;
            var price = all[k].Price;
            var reservePrice = all[k].ReservePrice;
            var tags = all[k].Tags;

            // Runs mostly agree on the order, and while they do, whole segments move.
            var place = k;
            for (; place > 0 && (all[place - 1].MeritPrice > meritPrice).All; place--)
            {
                all[place].TakeFrom(all[place - 1]);
            }

            // In each lane that still moves, the place is free. It takes either the segment below it, or the new one.
            Mask moves = true;
            for (; moves.Any; place--)
            {
                ref var free = ref all[place];
                ref var below = ref all[Math.Max(0, place - 1)];
                var movesOn = place > 0 ? moves & (below.MeritPrice > meritPrice) : default;
                free.Put(
                    moves,
                    Pack.Where(movesOn, below.Size, size),
                    Pack.Where(movesOn, below.Price, price),
                    Pack.Where(movesOn, below.ReservePrice, reservePrice),
                    Pack.Where(movesOn, below.MeritPrice, meritPrice),
                    SegmentTags.Where(movesOn, below.Tags, tags)
                );
                moves = movesOn;
            }
        }

        sortedCount = all.Length;
    }
}
