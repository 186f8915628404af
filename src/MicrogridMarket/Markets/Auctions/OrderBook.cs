using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Markets;

/// <summary>
/// An auction's blocks in one common form. Each entry is capacity that goes to one of three <see cref="Uses"/>, at a
/// cost for each: the objective (A1). A buy block is a fixed demand, plus capacity that can sell it back. The grid is
/// the mirror image: an entry of negative size, which takes energy or reserve at a value. Prices are integer steps.
/// </summary>
internal sealed class OrderBook
{
    /// <summary>The cost of a use that a block does not offer.</summary>
    public const long Unavailable = 1L << 60;

    // The grid's two entries come last.
    private const int GridEntries = 2;

    // Each class is summed in this many parts, so that an addition need not wait for the one before.
    private const int PartialSums = 4;
    private const int InitialCapacity = 64;

    private readonly double[] partialSizes = new double[Priorities.Count * Uses.Sets * PartialSums];

    // These are by entry, so that vector instructions can take several entries at once.
    private double[] sizes = new double[InitialCapacity];
    private double[] energyCosts = new double[InitialCapacity];
    private double[] reserveCosts = new double[InitialCapacity];
    private long[] classes = new long[InitialCapacity];

    public int Count { get; private set; }

    /// <summary>MW; negative for the grid.</summary>
    public Span<double> Sizes => sizes.AsSpan(0, Count);

    /// <summary>
    /// Entries of one class are treated alike. It is the priority × 8, plus one bit for each use that is best at the
    /// current prices.
    /// </summary>
    public Span<long> Classes => classes.AsSpan(0, Count);

    /// <summary>The last pack's spare lanes hold nothing of meaning.</summary>
    public Span<Pack> EnergyCosts => Pack.In(energyCosts.AsSpan(0, Pack.LanesFor(Count)));

    /// <inheritdoc cref="EnergyCosts"/>
    public Span<Pack> ReserveCosts => Pack.In(reserveCosts.AsSpan(0, Pack.LanesFor(Count)));

    /// <summary>The entries from this one on are the grid's.</summary>
    public int FirstOfGrid => Count - GridEntries;

    /// <summary>The MW in each class: see <see cref="Classes"/>.</summary>
    public double[] ClassSizes { get; } = new double[Priorities.Count * Uses.Sets];

    /// <summary>The MW that must go to each use.</summary>
    public double[] Demand { get; } = new double[Uses.Count];

    public void Clear() => Count = 0;

    /// <summary>Adds blocks, whose prices are not yet steps. It adds their MW to those that buy, and to all.</summary>
    public void Add(ReadOnlySpan<Block> blocks, ref double demand, ref double volume)
    {
        var first = Append(blocks.Length);
        var newSizes = sizes.AsSpan(first, blocks.Length);
        var newEnergyCosts = energyCosts.AsSpan(first, blocks.Length);
        var newReserveCosts = reserveCosts.AsSpan(first, blocks.Length);
        var newClasses = classes.AsSpan(first, blocks.Length);
        var bought = 0.0;
        var total = 0.0;
        for (var k = 0; k < blocks.Length; k++)
        {
            ref readonly var block = ref blocks[k];
            var size = block.Quantity > Block.Tolerance ? block.Quantity : 0;
            newSizes[k] = size;
            newEnergyCosts[k] = block.Price;
            newReserveCosts[k] = block.ReservePrice;
            newClasses[k] = Priorities.Of(block) * Uses.Sets;
            bought += (block.IsBuy ? 1 : 0) * size;
            total += size;
        }

        demand += bought;
        volume += total;
    }

    /// <summary>Adds an entry whose costs are steps.</summary>
    public void Add(int priority, double size, long energyCost, long reserveCost)
    {
        var index = Append(1);
        sizes[index] = size;
        energyCosts[index] = energyCost;
        reserveCosts[index] = reserveCost;
        classes[index] = priority * Uses.Sets;
    }

    /// <summary>
    /// 1 for capacity, which seeks the highest price less cost; -1 for the grid, which seeks the lowest.
    /// </summary>
    public int SignOf(int index) => index >= FirstOfGrid ? -1 : 1;

    /// <summary>The same for a pack of entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack SignsOf(int pack) => Pack.Where(Mask.First(FirstOfGrid - (pack * Pack.Width)), 1, -1);

    public long CostOf(int index, int use) =>
        use == Uses.Idle
            ? 0
            : double.ConvertToIntegerNative<long>((use == Uses.Energy ? energyCosts : reserveCosts)[index]);

    /// <summary>Finds each entry's best uses at these prices.</summary>
    public void Classify(long energyPrice, long reservePrice)
    {
        var forEnergy = EnergyCosts;
        var forReserve = ReserveCosts[..forEnergy.Length];
        var packs = MemoryMarshal.Cast<long, Vector<long>>(classes.AsSpan())[..forEnergy.Length];
        Pack energy = energyPrice;
        Pack reserve = reservePrice;
        var packsOfBids = FirstOfGrid / Pack.Width;
        for (var k = 0; k < forEnergy.Length; k++)
        {
            var energyProfit = energy - forEnergy[k];
            var reserveProfit = reserve - forReserve[k];
            if (k >= packsOfBids)
            {
                energyProfit *= SignsOf(k);
                reserveProfit *= SignsOf(k);
            }

            var best = Pack.Max(Pack.Max(energyProfit, reserveProfit), 0);
            packs[k] =
                (packs[k] & new Vector<long>(~Uses.All))
                | (best.IsEqualTo(0).Lanes & new Vector<long>(1 << Uses.Idle))
                | (best.IsEqualTo(energyProfit).Lanes & new Vector<long>(1 << Uses.Energy))
                | (best.IsEqualTo(reserveProfit).Lanes & new Vector<long>(1 << Uses.Reserve));
        }

        SumClasses();
    }

    /// <summary>The ways in which the entries of one priority can be allocated among their best uses.</summary>
    public AllocationRange AllocationRangeOf(int priority)
    {
        var range = default(AllocationRange);
        for (var bestUses = 1; bestUses < Uses.Sets; bestUses++)
        {
            range.Include(ClassSizes[(priority * Uses.Sets) + bestUses], bestUses);
        }

        return range;
    }

    /// <summary>Makes room for some more entries, and returns the index of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(int count)
    {
        if (Count + count > sizes.Length)
        {
            Grow(Pack.LanesFor(2 * (Count + count)));
        }

        Count += count;
        return Count - count;
    }

    private void Grow(int capacity)
    {
        Array.Resize(ref sizes, capacity);
        Array.Resize(ref energyCosts, capacity);
        Array.Resize(ref reserveCosts, capacity);
        Array.Resize(ref classes, capacity);
    }

    /// <summary>The order of the additions does not depend on the width of the vectors.</summary>
    private void SumClasses()
    {
        var parts = partialSizes.AsSpan();
        var all = Sizes;
        var ofEntries = Classes[..all.Length];
        for (var k = 0; k < all.Length; k++)
        {
            parts[((int)ofEntries[k] * PartialSums) + (k & (PartialSums - 1))] += all[k];
        }

        var sums = ClassSizes;
        for (var k = 0; k < sums.Length; k++)
        {
            var own = parts.Slice(k * PartialSums, PartialSums);
            sums[k] = own[0] + own[1] + (own[2] + own[3]);
        }

        parts.Clear();
    }
}

/// <summary>Where a MW of capacity can go.</summary>
internal static class Uses
{
    public const int Idle = 0;
    public const int Energy = 1;
    public const int Reserve = 2;
    public const int Count = 3;

    /// <summary>A set of uses has one bit for each. This is the set of all three.</summary>
    public const int All = (1 << Count) - 1;

    /// <summary>The number of such sets.</summary>
    public const int Sets = All + 1;
}

/// <summary>The kinds of entry, in the order in which a tie is settled in their favour.</summary>
internal static class Priorities
{
    public const int FirmSell = 0;
    public const int FirmBuy = 1;
    public const int Sell = 2;
    public const int Buy = 3;
    public const int Shortfall = 4;
    public const int Grid = 5;
    public const int Count = 6;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(in Block block) => Sell - ((Sell - FirmSell) * (block.IsFirm ? 1 : 0)) + (block.IsBuy ? 1 : 0);

    public static bool IsBuy(int priority) => priority is FirmBuy or Buy;

    public static bool IsFirm(int priority) => priority <= FirmBuy;
}
