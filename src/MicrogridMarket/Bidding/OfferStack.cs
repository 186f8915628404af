using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Collects one period's offer segments from a microgrid's assets, in merit order. A plan's marginal asset ties with
/// the price, and ramps or storage can make a plan differ from the merit order. So each segment's prices are moved just
/// far enough for its planned use to win at the expected prices: eq. (B1). That move is the segment's opportunity cost.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "An offer stack is the field's term for offers in merit order.")]
public sealed class OfferStack
{
    private const int InitialCapacity = 32;

    private readonly double priceCap;

    // Segments are written as they come, and are copied into merit order when they are first read. Moving a segment
    // just after writing it would stall the processor, and this is the hottest code of a run.
    private Segment[] segments = new Segment[InitialCapacity];
    private Segment[] spare = new Segment[InitialCapacity];
    private int[] meritOrder = new int[InitialCapacity];
    private int sortedCount;

    internal OfferStack(MarketRules rules)
    {
        priceCap = rules.PriceCap;
        Tick = rules.Tick;
    }

    /// <summary>False in the day-ahead market.</summary>
    public bool IsRealTime { get; private set; }

    /// <summary>The plan's marginal value of a MWh in this period.</summary>
    public double EnergyValue { get; private set; }

    /// <summary>The plan's marginal value of a MW of reserve for an hour.</summary>
    public double ReserveValue { get; private set; }

    /// <summary>See <see cref="MarketRules.Tick"/>.</summary>
    internal double Tick { get; }

    /// <summary>The slot of the asset that is adding segments.</summary>
    internal int Slot { get; set; }

    /// <summary>Whether the plan leaves that asset's dispatch to real time, so that it binds nothing.</summary>
    internal bool VariesByScenario { get; set; }

    /// <summary>What a robust plan asks of that asset, if anything.</summary>
    internal OutputHold? Hold { get; set; }

    /// <summary>MW of load that is served unless it is shed.</summary>
    internal double FirmLoad { get; private set; }

    /// <summary>The same by slot. It is null unless loads have values of their own.</summary>
    internal double[]? FirmLoads { get; set; }

    /// <summary>MW of output that cannot be turned down.</summary>
    internal double MustRun { get; private set; }

    internal int Count { get; private set; }

    /// <summary>In merit order. Equal segments keep the order in which they were added.</summary>
    internal Span<Segment> Segments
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

    /// <summary>Declares MW of the asset's load that are served unless they are shed.</summary>
    public void AddFirmLoad(double power)
    {
        FirmLoad += power;
        FirmLoads?[Slot] += power;
    }

    /// <summary>Declares MW of the asset's output that cannot be turned down, and so can only be spilled.</summary>
    public void AddMustRun(double power) => MustRun += power;

    /// <summary>Offers a range of the asset's output. An empty range adds nothing.</summary>
    /// <param name="from">Its lower end, in MW.</param>
    /// <param name="to">Its upper end.</param>
    /// <param name="price">
    /// The marginal cost per MWh at the lower end, or <see cref="Block.None"/> for reserve only.
    /// </param>
    /// <param name="planned">What the plan wants. The range is cut into segments where that changes.</param>
    /// <param name="slope">How fast the marginal cost rises, per MW.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double from, double to, double price, in PlannedDispatch planned, double slope = 0)
    {
        if (to - from > Block.Tolerance)
        {
            AddSegments(from, to, price, planned, slope);
        }
    }

    /// <summary>Empties the stack for another bid.</summary>
    internal void Begin(bool isRealTime, double energyValue, double reserveValue)
    {
        IsRealTime = isRealTime;
        Revalue(energyValue, reserveValue);
        Count = 0;
        sortedCount = 0;
        Hold = null;
        FirmLoad = 0;
        FirmLoads.AsSpan().Clear();
        MustRun = 0;
    }

    /// <summary>Replaces the marginal values, as on the far side of a transformer.</summary>
    internal void Revalue(double energyValue, double reserveValue)
    {
        EnergyValue = energyValue;
        ReserveValue = reserveValue;
    }

    /// <summary>Adds a segment of energy whose price the plan does not move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void AddAtFixedPrice(int slot, double size, double price, double meritPrice, PlannedUse use, bool isFirm)
    {
        ref var segment = ref Append(slot);
        segment.Size = size;
        segment.Price = price;
        segment.ReservePrice = Block.None;
        segment.MeritPrice = meritPrice;
        segment.Use = use;
        segment.IsFirm = isFirm;
        segment.IsBinding = false;
        segment.IsForOwnLoad = false;
    }

    /// <summary>Adds to the price of each flexible segment from an index on. They must not be sorted yet.</summary>
    internal void ShiftPrices(int first, double shift)
    {
        foreach (ref var segment in segments.AsSpan(first..Count))
        {
            if (!segment.IsFirm && !segment.IsForOwnLoad)
            {
                segment.Price += shift;
                segment.MeritPrice += shift;
            }
        }
    }

    /// <summary>Divides a segment in two, of which the first has the given size.</summary>
    internal void Split(int index, double size)
    {
        var whole = Segments[index].Size;
        Append(slot: 0);
        segments.AsSpan(index, Count - 1 - index).CopyTo(segments.AsSpan(index + 1));
        segments[index].Size = size;
        segments[index + 1].Size = whole - size;
        sortedCount = Count;
    }

    /// <summary>The reserve profit that a segment forgoes if it gives energy, at the expected reserve price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double ForgoneReserveProfit(in Segment segment) =>
        double.MaxNative(0, ReserveValue - segment.ReservePrice);

    /// <summary>
    /// Eq. (B1): moves a segment's prices so that its planned use wins by a tick at the expected prices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void AlignWithPlan(ref Segment segment)
    {
        if (!segment.IsBinding)
        {
            segment.Price += segment.Use == PlannedUse.Energy ? -Tick : Tick;
        }
        else if (segment.Use == PlannedUse.Energy)
        {
            var highest = double.MinNative(EnergyValue, priceCap) - Tick - ForgoneReserveProfit(segment);
            segment.Price = double.MinNative(segment.Price, highest);
        }
        else if (segment.Use == PlannedUse.Reserve)
        {
            segment.ReservePrice = double.MaxNative(0, double.MinNative(segment.ReservePrice, ReserveValue - Tick));
            segment.Price = double.MaxNative(segment.Price, EnergyValue + Tick - ForgoneReserveProfit(segment));
        }
        else
        {
            segment.ReservePrice = double.MaxNative(segment.ReservePrice, ReserveValue + Tick);
            segment.Price = double.MaxNative(segment.Price, EnergyValue + Tick);
        }

        segment.MeritPrice = segment.Price + ForgoneReserveProfit(segment);
    }

    /// <summary>The breakpoint if it lies clearly between the two ends, and otherwise the upper end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double CutAt(double breakpoint, double low, double high) =>
        breakpoint > low + Block.Tolerance && breakpoint < high ? breakpoint : high;

    private void AddSegments(double from, double to, double price, in PlannedDispatch planned, double slope)
    {
        var low = from;
        while (to - low > Block.Tolerance)
        {
            var high = CutAt(planned.Power, low, to);
            high = CutAt(planned.ReserveCapableAbove, low, high);
            high = CutAt(planned.PlannedReserveAbove, low, high);
            if (Hold is { Lowest: { } lowest, Highest: { } highest })
            {
                high = CutAt(lowest, low, CutAt(highest, low, high));
            }

            high = to - high > Block.Tolerance ? high : to;

            var middle = (low + high) / 2;
            var canBeReserve = middle > planned.ReserveCapableAbove;
            ref var segment = ref Append(Slot);
            segment.Size = high - low;
            segment.Price = price + (slope * (middle - from));
            segment.ReservePrice = canBeReserve ? planned.ReserveCost : Block.None;
            segment.IsFirm = planned.IsFirm;
            segment.IsForOwnLoad = planned.IsForOwnLoad;
            segment.IsBinding = planned.IsBinding && !VariesByScenario;
            segment.Use =
                middle < planned.Power ? PlannedUse.Energy
                : canBeReserve && middle > planned.PlannedReserveAbove ? PlannedUse.Reserve
                : PlannedUse.Idle;
            AlignWithPlan(ref segment);
            Hold?.Apply(ref segment, middle, planned.IsBinding, Tick);
            low = high;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Segment Append(int slot)
    {
        if (Count == segments.Length)
        {
            Array.Resize(ref segments, 2 * Count);
            spare = new Segment[2 * Count];
            meritOrder = new int[2 * Count];
        }

        ref var segment = ref segments[Count++];
        segment.Source = new BlockSource(slot, slot);
        return ref segment;
    }

    /// <summary>A stable insertion sort of the indices. Segments that were sorted before keep their order.</summary>
    private void Sort()
    {
        var unsorted = segments;
        var order = meritOrder.AsSpan(0, Count);
        for (var k = 0; k < order.Length; k++)
        {
            var meritPrice = unsorted[k].MeritPrice;
            var place = k;
            for (; place > 0 && k >= sortedCount && unsorted[order[place - 1]].MeritPrice > meritPrice; place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = k;
        }

        var sorted = spare.AsSpan(0, order.Length);
        for (var k = 0; k < sorted.Length; k++)
        {
            sorted[k] = unsorted[order[k]];
        }

        segments = spare;
        spare = unsorted;
        sortedCount = order.Length;
    }
}
