using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static MicrogridMarket.Vectors.Pack;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Collects one period's offer segments from a microgrid's assets, for a pack of runs. A plan's marginal asset ties
/// with the price, and ramps or storage can make a plan differ from the merit order. So each segment's prices are moved
/// just far enough for its planned use to win at the expected prices: eq. (B1). That move is the segment's opportunity
/// cost.
/// </summary>
internal sealed class StackPack
{
    private readonly double priceCap;

    public StackPack(MarketRules rules)
    {
        priceCap = rules.PriceCap;
        Tick = rules.Tick;
        OfOneRun = new OfferStack(this);
    }

    /// <summary>The runs whose stacks take what is added.</summary>
    public Mask Runs { get; set; }

    /// <summary>False in the day-ahead market.</summary>
    public bool IsRealTime { get; private set; }

    /// <summary>The plan's marginal value of a MWh in this period.</summary>
    public double EnergyValue { get; private set; }

    /// <summary>The plan's marginal value of a MW of reserve for an hour.</summary>
    public double ReserveValue { get; private set; }

    /// <summary>See <see cref="MarketRules.Tick"/>.</summary>
    public double Tick { get; }

    /// <summary>The slot of the asset that is adding segments.</summary>
    public int Slot { get; set; }

    /// <summary>Whether the plan leaves that asset's dispatch to real time, so that it binds nothing.</summary>
    public bool VariesByScenario { get; set; }

    /// <summary>What a robust plan asks of that asset, if anything.</summary>
    public OutputHold? Hold { get; set; }

    /// <summary>MW of load that is served unless it is shed.</summary>
    public Pack FirmLoad { get; private set; }

    /// <summary>The same by slot. It is null unless loads have values of their own.</summary>
    public Pack[]? FirmLoads { get; set; }

    /// <summary>MW of output that cannot be turned down.</summary>
    public Pack MustRun { get; private set; }

    public MeritOrder Segments { get; } = new();

    /// <summary>What an asset sees that offers run by run.</summary>
    public OfferStack OfOneRun { get; }

    /// <summary>Planned energy that forgoes no reserve is offered at no more than this.</summary>
    private double HighestPlannedPrice => double.MinNative(EnergyValue, priceCap) - Tick;

    /// <summary>Empties the stacks for another bid.</summary>
    public void Begin(Mask runs, bool isRealTime, double energyValue, double reserveValue)
    {
        Runs = runs;
        IsRealTime = isRealTime;
        Revalue(energyValue, reserveValue);
        Segments.Clear();
        Hold = null;
        FirmLoad = 0;
        MustRun = 0;
        if (FirmLoads is not null)
        {
            Array.Clear(FirmLoads);
        }
    }

    /// <summary>
    /// Opens only one run's stack. Its next segments go beside those of other runs, from an index on.
    /// </summary>
    public void Open(int lane, int first)
    {
        Runs = Mask.Only(lane);
        Segments.Next = first;
    }

    /// <summary>Opens the stacks of several runs again.</summary>
    public void Reopen(Mask runs)
    {
        Runs = runs;
        Segments.Next = Segments.Count;
    }

    /// <summary>Replaces the marginal values, as on the far side of a transformer.</summary>
    public void Revalue(double energyValue, double reserveValue)
    {
        EnergyValue = energyValue;
        ReserveValue = reserveValue;
    }

    /// <inheritdoc cref="OfferStack.AddFirmLoad"/>
    [MethodImpl(AggressiveInlining)]
    public void AddFirmLoad(Pack power)
    {
        FirmLoad += OnlyWhere(Runs, power);
        FirmLoads?[Slot] += OnlyWhere(Runs, power);
    }

    /// <inheritdoc cref="OfferStack.AddMustRun"/>
    [MethodImpl(AggressiveInlining)]
    public void AddMustRun(Pack power) => MustRun += OnlyWhere(Runs, power);

    /// <inheritdoc cref="OfferStack.Add"/>
    [MethodImpl(AggressiveInlining)]
    public void Add(Pack from, Pack to, Pack price, in PlannedPack planned, double slope = 0)
    {
        if ((Runs & (to - from > Block.Tolerance)).Any)
        {
            AddSegments(from, to, price, planned, slope);
        }
    }

    /// <summary>Adds a segment from 0 that the plan uses wholly for energy. It is a short way of <see cref="Add"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddPlannedEnergy(Pack size, double price)
    {
        if (VariesByScenario || Hold is not null)
        {
            Add(0, size, price, new PlannedPack(size));
            return;
        }

        var aligned = Math.Min(price, HighestPlannedPrice);
        var tag = new SegmentTag(SegmentTag.Of(Slot, PlannedUse.Energy, isFirm: false).Bits | SegmentTag.Binding);
        AddAtFixedPrice(OnlyWhere(size > Block.Tolerance, size), aligned, meritPrice: aligned, tag);
    }

    /// <summary>Adds a segment of energy whose price the plan does not move, in the runs where it has a size.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddAtFixedPrice(Pack size, Pack price, Pack meritPrice, SegmentTag tag)
    {
        var runs = Runs & (size > 0);
        if (runs.Any)
        {
            Segments.Append().Put(runs, size, price, Block.None, meritPrice, tag);
        }
    }

    /// <summary>Adds to the price of each flexible segment from an index on. They must not be sorted yet.</summary>
    public void ShiftPrices(int first, Pack shift)
    {
        foreach (ref var segment in Segments.AsAdded[first..])
        {
            var isShifted = !(segment.Tags.IsFirm | segment.Tags.IsForOwnLoad);
            segment.Price += OnlyWhere(isShifted, shift);
            segment.MeritPrice += OnlyWhere(isShifted, shift);
        }
    }

    /// <summary>The reserve profit that a segment forgoes if it gives energy, at the expected reserve price.</summary>
    [MethodImpl(AggressiveInlining)]
    public Pack ForgoneReserveProfit(Pack reservePrice) => Max(0, ReserveValue - reservePrice);

    /// <summary>The same in one run.</summary>
    public double ForgoneReserveProfit(in Segment segment) => Math.Max(0, ReserveValue - segment.ReservePrice);

    /// <summary>
    /// Eq. (B1): moves a binding segment's prices so that its planned use wins by a tick at the expected prices.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void AlignWithPlan(Mask isBinding, Mask isEnergy, Mask isReserve, ref Pack price, ref Pack reservePrice)
    {
        var asReserve = Max(0, Min(reservePrice, ReserveValue - Tick));
        var asIdle = Max(reservePrice, ReserveValue + Tick);
        reservePrice = Where(isBinding & !isEnergy, Where(isReserve, asReserve, asIdle), reservePrice);

        // Idle capacity now forgoes no reserve profit.
        var forgone = ForgoneReserveProfit(reservePrice);
        var highest = HighestPlannedPrice - forgone;
        var lowest = EnergyValue + Tick - forgone;
        price = Where(isBinding, Where(isEnergy, Min(price, highest), Max(price, lowest)), price);
    }

    /// <summary>The breakpoint if it lies clearly between the two ends, and otherwise the upper end.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Pack CutAt(Pack breakpoint, Pack low, Pack high) =>
        Where(breakpoint > low + Block.Tolerance, Min(breakpoint, high), high);

    private void AddSegments(in Pack from, in Pack to, in Pack price, in PlannedPack planned, double slope)
    {
        var isBinding = VariesByScenario ? default : planned.IsBinding;
        SegmentTags tags = SegmentTag.Of(Slot, PlannedUse.Idle, planned.IsFirm, planned.IsForOwnLoad);
        tags = tags.With(SegmentTag.Binding, isBinding);
        var low = from;
        for (var runs = Runs & (to - low > Block.Tolerance); runs.Any; runs &= to - low > Block.Tolerance)
        {
            ref var segment = ref Segments.Append();
            var high = CutAt(planned.Power, low, to);
            high = CutAt(planned.ReserveCapableAbove, low, high);
            high = CutAt(planned.PlannedReserveAbove, low, high);
            if (Hold is { Lowest: { } lowest, Highest: { } highest })
            {
                high = CutAt(lowest, low, CutAt(highest, low, high));
            }

            high = Where(to - high > Block.Tolerance, high, to);
            var middle = 0.5 * (low + high);
            var canBeReserve = middle > planned.ReserveCapableAbove;
            var isEnergy = middle < planned.Power;
            var isReserve = !isEnergy & canBeReserve & (middle > planned.PlannedReserveAbove);

            // A plan that does not bind only wins a tie.
            var energyPrice = price + (slope * (middle - from));
            energyPrice += OnlyWhere(!isBinding, Where(isEnergy, -Tick, Tick));
            var reservePrice = Where(canBeReserve, planned.ReserveCost, Block.None);
            AlignWithPlan(isBinding, isEnergy, isReserve, ref energyPrice, ref reservePrice);

            segment.Put(
                runs,
                high - low,
                energyPrice,
                reservePrice,
                meritPrice: energyPrice + ForgoneReserveProfit(reservePrice),
                tags.With(SegmentTag.Energy, isEnergy).With(SegmentTag.Reserve, isReserve)
            );
            low = high;
            Hold?.Apply(ref segment, runs, middle, planned.IsBinding, Tick);
        }
    }
}
