namespace MicrogridMarket.Markets;

/// <summary>
/// An auction's blocks in one common form. Each is capacity that goes to one of three <see cref="Uses"/>, at a cost
/// for each. A buy block is a fixed demand plus capacity that can sell it back. The grid is the mirror image: it
/// starts at full import, and is a sink, of negative size, that takes energy or reserve at a value.
/// Prices are whole ticks, so ties are exact.
/// </summary>
internal sealed class OrderBook
{
    /// <summary>The cost of a use that a block does not offer.</summary>
    public const long Unavailable = 1L << 60;

    private Entry[] entries = new Entry[64];

    public int Count { get; private set; }

    public Span<Entry> Entries => entries.AsSpan(0, Count);

    /// <summary>The MW in each class: see <see cref="Entry.Class"/>.</summary>
    public double[] ClassSizes { get; } = new double[Priorities.Count * 8];

    /// <summary>The MW that must go to each use.</summary>
    public double[] Demand { get; } = new double[Uses.Count];

    public void Clear() => Count = 0;

    /// <summary>Makes room for some more entries, for the caller to <see cref="Entry.Set"/>.</summary>
    public Span<Entry> Append(int count)
    {
        if (Count + count > entries.Length)
        {
            Array.Resize(ref entries, 2 * (Count + count));
        }

        Count += count;
        return entries.AsSpan(Count - count, count);
    }

    /// <summary>Finds each entry's best uses at these prices.</summary>
    public void Classify(long energyPrice, long reservePrice)
    {
        var sizes = ClassSizes;
        Array.Clear(sizes);
        foreach (ref var entry in Entries)
        {
            var sign = entry.Sign;
            var (energy, reserve) = (sign * (energyPrice - entry.EnergyCost), sign * (reservePrice - entry.ReserveCost));
            var idleBit = (energy <= 0 ? 1 : 0) & (reserve <= 0 ? 1 : 0);
            var energyBit = (energy >= 0 ? 1 : 0) & (energy >= reserve ? 1 : 0);
            var reserveBit = (reserve >= 0 ? 1 : 0) & (reserve >= energy ? 1 : 0);
            entry.Class = (entry.Class & ~7) | (idleBit << Uses.Idle) | (energyBit << Uses.Energy) | (reserveBit << Uses.Reserve);
            sizes[entry.Class] += entry.Size;
        }
    }

    /// <summary>The ways in which the entries of one tier can share out among their best uses.</summary>
    public AllocationRange AllocationRangeOf(int priority)
    {
        var freedom = default(AllocationRange);
        for (var best = 1; best < 8; best++)
        {
            freedom.Include(ClassSizes[(priority * 8) + best], best);
        }

        return freedom;
    }

    public struct Entry
    {
        /// <summary>MW; negative for the grid.</summary>
        public double Size;
        public long EnergyCost;
        public long ReserveCost;

        /// <summary>8 × its tier, plus one bit for each use that is best at the current prices.</summary>
        public int Class;

        /// <summary>1 for capacity, which seeks the highest price less cost; -1 for the grid, which seeks the lowest.</summary>
        public readonly long Sign => Class >= Priorities.Grid * 8 ? -1 : 1;

        public void Set(int priority, double size, long energyCost, long reserveCost) => (Size, EnergyCost, ReserveCost, Class) = (size, energyCost, reserveCost, priority * 8);

        public readonly long Cost(int use) => use == Uses.Energy ? EnergyCost : use == Uses.Reserve ? ReserveCost : 0;
    }
}

/// <summary>Where a MW of capacity can go.</summary>
internal static class Uses
{
    public const int Idle = 0;
    public const int Energy = 1;
    public const int Reserve = 2;
    public const int Count = 3;
}

/// <summary>The kinds of entry, in the order in which they get their way in a tie.</summary>
internal static class Priorities
{
    public const int FirmSell = 0;
    public const int FirmBuy = 1;
    public const int Sell = 2;
    public const int Buy = 3;
    public const int Shortfall = 4;
    public const int Grid = 5;
    public const int Count = 6;

    public static bool IsBuy(int priority) => priority is FirmBuy or Buy;

    public static bool IsFirm(int priority) => priority <= FirmBuy;
}
