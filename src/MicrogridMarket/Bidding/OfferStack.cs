using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Collects one period's steps from a microgrid's assets, in merit order. A plan's marginal asset ties with the
/// price, and ramps or storage can make a plan differ from the merit order; so each step's prices are moved just far
/// enough for its planned use to win at the expected prices. The move is that step's opportunity cost.
/// </summary>
internal sealed class OfferStack(MarketRules rules)
{
    private readonly double priceCap = rules.PriceCap;

    // Steps are written once, as they come, and only their places are sorted; they are copied into order when first read.
    // Moving a step just after writing it stalls the processor, and this is the hottest code of a run.
    private Segment[] steps = new Segment[32];
    private Segment[] spare = new Segment[32];
    private int[] order = new int[32];
    private int sorted;

    public double Tick { get; } = rules.Tick;

    public bool IsRealTime { get; private set; }

    /// <summary>What the plan takes a MWh inside the microgrid to be worth.</summary>
    public double EnergyValue { get; private set; }

    /// <summary>The same for a MW of reserve.</summary>
    public double ReserveValue { get; private set; }

    /// <summary>The slot of the asset that is adding steps.</summary>
    public int Slot { get; set; }

    /// <summary>Whether the plan leaves that asset's power to real time, so that it binds nothing.</summary>
    public bool VariesByScenario { get; set; }

    /// <summary>MW of load that is served unless it is shed.</summary>
    public double FirmLoad { get; private set; }

    /// <summary>MW of output that cannot be turned down.</summary>
    public double MustRun { get; private set; }

    public int Count { get; private set; }

    /// <summary>In merit order, each behind its earlier equals.</summary>
    public Span<Segment> Segments
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (sorted < Count)
            {
                Sort();
            }

            return steps.AsSpan(0, Count);
        }
    }

    public void Begin(bool isRealTime, double energyValue, double reserveValue)
    {
        (IsRealTime, EnergyValue, ReserveValue) = (isRealTime, energyValue, reserveValue);
        (Count, sorted, FirmLoad, MustRun) = (0, 0, 0, 0);
    }

    /// <summary>States the same values for the far side of a transformer.</summary>
    public void Revalue(double energyValue, double reserveValue) => (EnergyValue, ReserveValue) = (energyValue, reserveValue);

    public void AddFirmLoad(double power) => FirmLoad += power;

    public void AddMustRun(double power) => MustRun += power;

    /// <summary>Offers a range of the asset's output, cut where the plan's intent changes. An empty range adds nothing.</summary>
    /// <param name="from">Its lower end, in MW.</param>
    /// <param name="to">Its upper end.</param>
    /// <param name="price">The marginal cost at the lower end, or <see cref="Block.None"/> for reserve only.</param>
    /// <param name="planned">What the plan wants.</param>
    /// <param name="rise">How fast the marginal cost rises, per MW.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double from, double to, double price, in PlannedDispatch planned, double rise = 0)
    {
        if (to - from > Block.Tolerance)
        {
            Cut(from, to, price, planned, rise);
        }
    }

    /// <summary>Adds a step that no plan has a say in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFixed(int slot, double size, double price, double merit, PlannedUse use, bool isFirm)
    {
        ref var step = ref Append(slot);
        (step.Size, step.Price, step.ReservePrice, step.MeritPrice, step.Use, step.IsFirm, step.IsBinding) = (size, price, Block.None, merit, use, isFirm, false);
    }

    /// <summary>Divides a step in two, of which the first has the given size.</summary>
    public void Split(int index, double size)
    {
        var whole = Segments[index].Size;
        Append(0);
        steps.AsSpan(index, Count - 1 - index).CopyTo(steps.AsSpan(index + 1));
        (steps[index].Size, steps[index + 1].Size, sorted) = (size, whole - size, Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Segment Append(int slot)
    {
        if (Count == steps.Length)
        {
            Array.Resize(ref steps, 2 * Count);
            (spare, order) = (new Segment[2 * Count], new int[2 * Count]);
        }

        ref var step = ref steps[Count++];
        step.Source = new BlockSource(slot, slot);
        return ref step;
    }

    private void Sort()
    {
        var (from, count) = (steps, Count);
        var places = order.AsSpan(0, count);
        for (var k = 0; k < places.Length; k++)
        {
            var (merit, at) = (from[k].MeritPrice, k);
            for (; at > 0 && k >= sorted && from[places[at - 1]].MeritPrice > merit; at--)
            {
                places[at] = places[at - 1];
            }

            places[at] = k;
        }

        var to = spare.AsSpan(0, count);
        for (var k = 0; k < to.Length; k++)
        {
            to[k] = from[places[k]];
        }

        (steps, spare, sorted) = (spare, from, count);
    }

    private void Cut(double from, double to, double price, in PlannedDispatch planned, double rise)
    {
        for (var low = from; to - low > Block.Tolerance;)
        {
            var inside = low + Block.Tolerance;
            var high = to;
            high = planned.Power > inside && planned.Power < high ? planned.Power : high;
            high = planned.ReserveFrom > inside && planned.ReserveFrom < high ? planned.ReserveFrom : high;
            high = planned.HeldFrom > inside && planned.HeldFrom < high ? planned.HeldFrom : high;
            high = to - high > Block.Tolerance ? high : to;
            var middle = (low + high) / 2;
            var canHold = middle > planned.ReserveFrom;
            ref var step = ref Append(Slot);
            (step.Size, step.Price, step.ReservePrice) = (high - low, price + (rise * (middle - from)), canHold ? planned.ReserveCost : Block.None);
            (step.IsFirm, step.IsBinding) = (planned.IsFirm, planned.IsBinding && !VariesByScenario);
            step.Use = middle < planned.Power ? PlannedUse.Energy : canHold && middle > planned.HeldFrom ? PlannedUse.Reserve : PlannedUse.Idle;
            AlignWithPlan(ref step);
            low = high;
        }
    }

    /// <summary>Moves a step's prices so that its planned use wins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AlignWithPlan(ref Segment step)
    {
        if (!step.IsBinding)
        {
            step.Price += step.Use == PlannedUse.Energy ? -Tick : Tick;
        }
        else if (step.Use == PlannedUse.Energy)
        {
            step.Price = double.MinNative(step.Price, double.MinNative(EnergyValue, priceCap) - Tick - double.MaxNative(0, ReserveValue - step.ReservePrice));
        }
        else if (step.Use == PlannedUse.Reserve)
        {
            step.ReservePrice = double.MaxNative(0, double.MinNative(step.ReservePrice, ReserveValue - Tick));
            step.Price = double.MaxNative(step.Price, EnergyValue + Tick - double.MaxNative(0, ReserveValue - step.ReservePrice));
        }
        else
        {
            step.ReservePrice = double.MaxNative(step.ReservePrice, ReserveValue + Tick);
            step.Price = double.MaxNative(step.Price, EnergyValue + Tick);
        }

        step.MeritPrice = step.Price + double.MaxNative(0, ReserveValue - step.ReservePrice);
    }
}
