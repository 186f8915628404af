using System.Numerics;
using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static MicrogridMarket.Vectors.Pack;

namespace MicrogridMarket.Bidding;

/// <summary>
/// A <see cref="Segment"/> for each run of a pack. They need not be of the same asset. A run that has none here has one
/// of size 0, at the end of the merit order.
/// </summary>
internal struct SegmentPack
{
    public Pack Size;
    public Pack Price;
    public Pack ReservePrice;
    public Pack MeritPrice;
    public SegmentTags Tags;

    /// <inheritdoc cref="BlockSource.ReserveFactor"/>
    public Pack ReserveFactor;
    public Pack SelfSupplied;

    /// <summary>One run's segment.</summary>
    public readonly Segment Get(int lane)
    {
        var tags = Tags.Get(lane);
        return new Segment
        {
            Size = Size[lane],
            Price = Price[lane],
            ReservePrice = ReservePrice[lane],
            MeritPrice = MeritPrice[lane],
            SelfSupplied = SelfSupplied[lane],
            Source = new BlockSource(tags.EnergySlot, tags.ReserveSlot, ReserveFactor[lane]),
            Use = tags.Use,
            IsFirm = tags.IsFirm,
            IsBinding = tags.IsBinding,
            IsForOwnLoad = tags.IsForOwnLoad,
        };
    }

    public void Set(int lane, in Segment segment)
    {
        Lane(ref Size, lane) = segment.Size;
        Lane(ref Price, lane) = segment.Price;
        Lane(ref ReservePrice, lane) = segment.ReservePrice;
        Lane(ref MeritPrice, lane) = segment.MeritPrice;
        Lane(ref SelfSupplied, lane) = segment.SelfSupplied;
        Lane(ref ReserveFactor, lane) = segment.Source.ReserveFactor;
        Tags.Set(lane, SegmentTag.Of(segment));
    }

    /// <summary>Leaves no run with a segment.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Clear()
    {
        Size = 0;
        Price = Block.None;
        ReservePrice = Block.None;
        MeritPrice = Block.None;
        Tags = default;
        ReserveFactor = 1;
        SelfSupplied = 0;
    }

    /// <summary>Takes another's new segment in every run.</summary>
    [MethodImpl(AggressiveInlining)]
    public void TakeFrom(in SegmentPack other)
    {
        Size = other.Size;
        Price = other.Price;
        ReservePrice = other.ReservePrice;
        MeritPrice = other.MeritPrice;
        Tags = other.Tags;
    }

    /// <summary>Sets a new segment in some runs, and keeps what the others have.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Put(Mask runs, Pack size, Pack price, Pack reservePrice, Pack meritPrice, SegmentTags tags)
    {
        Size = Where(runs, size, Size);
        Price = Where(runs, price, Price);
        ReservePrice = Where(runs, reservePrice, ReservePrice);
        MeritPrice = Where(runs, meritPrice, MeritPrice);
        Tags = SegmentTags.Where(runs, tags, Tags);
    }
}

/// <summary>A segment's slots, its planned use and its flags, as the bits of one number.</summary>
internal readonly record struct SegmentTag(long Bits)
{
    public const long Energy = (long)PlannedUse.Energy;
    public const long Reserve = (long)PlannedUse.Reserve;
    public const long Firm = 1 << 2;
    public const long Binding = 1 << 3;
    public const long ForOwnLoad = 1 << 4;

    // The energy slot takes the rest of the low half, and the reserve slot the high half.
    public const int EnergySlotShift = 5;
    public const long EnergySlotBits = uint.MaxValue >> EnergySlotShift << EnergySlotShift;
    private const int ReserveSlotShift = 32;

    public int EnergySlot => (int)((uint)Bits >> EnergySlotShift);

    public int ReserveSlot => (int)(Bits >> ReserveSlotShift);

    public PlannedUse Use => (PlannedUse)(Bits & (Energy | Reserve));

    public bool IsFirm => (Bits & Firm) != 0;

    public bool IsBinding => (Bits & Binding) != 0;

    public bool IsForOwnLoad => (Bits & ForOwnLoad) != 0;

    [MethodImpl(AggressiveInlining)]
    public static SegmentTag Of(int slot, PlannedUse use, bool isFirm, bool isForOwnLoad = false) =>
        new(Slots(slot, slot) | (long)use | (isFirm ? Firm : 0) | (isForOwnLoad ? ForOwnLoad : 0));

    public static SegmentTag Of(in Segment segment) =>
        new(
            Slots(segment.Source.EnergySlot, segment.Source.ReserveSlot)
                | Of(slot: 0, segment.Use, segment.IsFirm, segment.IsForOwnLoad).Bits
                | (segment.IsBinding ? Binding : 0)
        );

    [MethodImpl(AggressiveInlining)]
    private static long Slots(long energy, long reserve) => (energy << EnergySlotShift) | (reserve << ReserveSlotShift);
}

/// <summary>A <see cref="SegmentTag"/> for each run of a pack.</summary>
internal struct SegmentTags(Vector<long> bits)
{
    private Vector<long> bits = bits;

    public readonly Mask IsPlannedEnergy
    {
        [MethodImpl(AggressiveInlining)]
        get => Has(SegmentTag.Energy);
    }

    public readonly Mask IsPlannedReserve
    {
        [MethodImpl(AggressiveInlining)]
        get => Has(SegmentTag.Reserve);
    }

    public readonly Mask IsFirm
    {
        [MethodImpl(AggressiveInlining)]
        get => Has(SegmentTag.Firm);
    }

    public readonly Mask IsBinding
    {
        [MethodImpl(AggressiveInlining)]
        get => Has(SegmentTag.Binding);
    }

    public readonly Mask IsForOwnLoad
    {
        [MethodImpl(AggressiveInlining)]
        get => Has(SegmentTag.ForOwnLoad);
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator SegmentTags(SegmentTag tag) => new(new Vector<long>(tag.Bits));

    [MethodImpl(AggressiveInlining)]
    public static SegmentTags Where(Mask condition, SegmentTags then, SegmentTags otherwise) =>
        new(
            Vector.AsVectorInt64(
                condition.Select(Vector.AsVectorDouble(then.bits), Vector.AsVectorDouble(otherwise.bits))
            )
        );

    /// <summary>The same, with one of <see cref="SegmentTag"/>'s bits set in some runs.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly SegmentTags With(long bit, Mask runs) => new(bits | (runs.Lanes & new Vector<long>(bit)));

    [MethodImpl(AggressiveInlining)]
    public readonly Mask TakesEnergyFrom(int slot) =>
        new(
            Vector.Equals(
                bits & new Vector<long>(SegmentTag.EnergySlotBits),
                new Vector<long>((long)slot << SegmentTag.EnergySlotShift)
            )
        );

    [MethodImpl(AggressiveInlining)]
    public readonly SegmentTag Get(int lane) => new(LaneOf(ref Unsafe.AsRef(in bits), lane));

    public void Set(int lane, SegmentTag tag) => LaneOf(ref bits, lane) = tag.Bits;

    [MethodImpl(AggressiveInlining)]
    private static ref long LaneOf(ref Vector<long> all, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector<long>, long>(ref all), lane & (Width - 1));

    [MethodImpl(AggressiveInlining)]
    private readonly Mask Has(long bit) => new(Vector.Equals(bits & new Vector<long>(bit), new Vector<long>(bit)));
}
