using System.Runtime.InteropServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// A step that divides or moves segments in a way of its own in each run. It is given one run's segments at a time.
/// </summary>
internal abstract class RunStep : BidStep
{
    private RunSegments[]? runs;

    public sealed override void Apply(BidDraft draft)
    {
        var affected = draft.Runs & RunsToChange(draft);
        if (!affected.Any)
        {
            return;
        }

        runs ??= [.. Enumerable.Range(0, Pack.Width).Select(lane => new RunSegments(lane))];
        var purchases = 0;
        var sales = 0;
        foreach (var run in runs)
        {
            run.ReadFrom(draft.Segments, draft.FirstSale);
            if (affected[run.Lane])
            {
                Apply(draft, run);
            }

            purchases = Math.Max(purchases, run.FirstSale);
            sales = Math.Max(sales, run.Count - run.FirstSale);
        }

        var segments = draft.Stack.Segments.Resize(purchases + sales);
        foreach (ref var segment in segments)
        {
            segment.Clear();
        }

        foreach (var run in runs)
        {
            run.WriteTo(segments, purchases);
        }

        draft.FirstSale = purchases;
    }

    /// <summary>The runs in which it has something to do. It may name more.</summary>
    protected abstract Mask RunsToChange(BidDraft draft);

    protected abstract void Apply(BidDraft draft, RunSegments run);
}

/// <summary>One run's segments, in merit order.</summary>
internal sealed class RunSegments(int lane)
{
    private readonly List<Segment> segments = [];

    public int Lane => lane;

    public int Count => segments.Count;

    /// <inheritdoc cref="BidDraft.FirstSale"/>
    public int FirstSale { get; set; }

    public Span<Segment> All => CollectionsMarshal.AsSpan(segments);

    public ref Segment this[int index] => ref All[index];

    public void ReadFrom(ReadOnlySpan<SegmentPack> packs, int firstSale)
    {
        segments.Clear();
        FirstSale = 0;
        for (var k = 0; k < packs.Length; k++)
        {
            if (packs[k].Size[lane] > 0 || packs[k].SelfSupplied[lane] > 0)
            {
                segments.Add(packs[k].Get(lane));
                FirstSale += k < firstSale ? 1 : 0;
            }
        }
    }

    public void WriteTo(Span<SegmentPack> packs, int firstSale)
    {
        for (var k = 0; k < Count; k++)
        {
            packs[k < FirstSale ? k : firstSale + k - FirstSale].Set(lane, this[k]);
        }
    }

    /// <summary>Divides a segment in two, of which the first has the given size.</summary>
    public void Split(int index, double size)
    {
        segments.Insert(index + 1, this[index] with { Size = this[index].Size - size });
        this[index].Size = size;
    }

    /// <summary>Adds a segment after the last one whose merit price is no higher.</summary>
    public void Insert(in Segment segment)
    {
        var place = Count;
        while (place > 0 && this[place - 1].MeritPrice > segment.MeritPrice)
        {
            place--;
        }

        segments.Insert(place, segment);
    }
}
