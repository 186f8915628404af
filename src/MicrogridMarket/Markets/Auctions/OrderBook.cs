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

    private Entry[] entries = new Entry[64];

    public int Count { get; private set; }

    public Span<Entry> Entries => entries.AsSpan(0, Count);

    /// <summary>The MW in each class: see <see cref="Entry.Class"/>.</summary>
    public double[] ClassSizes { get; } = new double[Priorities.Count * Uses.Sets];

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
            var energyProfit = sign * (energyPrice - entry.EnergyCost);
            var reserveProfit = sign * (reservePrice - entry.ReserveCost);

            // These are written without branches, which the processor could not predict.
            var idleIsBest = (energyProfit <= 0 ? 1 : 0) & (reserveProfit <= 0 ? 1 : 0);
            var energyIsBest = (energyProfit >= 0 ? 1 : 0) & (energyProfit >= reserveProfit ? 1 : 0);
            var reserveIsBest = (reserveProfit >= 0 ? 1 : 0) & (reserveProfit >= energyProfit ? 1 : 0);
            var bestUses = (idleIsBest << Uses.Idle) | (energyIsBest << Uses.Energy) | (reserveIsBest << Uses.Reserve);
            entry.Class = (entry.Class & ~Uses.All) | bestUses;
            sizes[entry.Class] += entry.Size;
        }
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

    public struct Entry
    {
        /// <summary>MW; negative for the grid.</summary>
        public double Size;
        public long EnergyCost;
        public long ReserveCost;

        /// <summary>
        /// Entries of one class are treated alike. It is the priority × 8, plus one bit for each use that is best at
        /// the current prices.
        /// </summary>
        public int Class;

        public readonly int Priority => Class / Uses.Sets;

        /// <summary>
        /// 1 for capacity, which seeks the highest price less cost; -1 for the grid, which seeks the lowest.
        /// </summary>
        public readonly long Sign => Class >= Priorities.Grid * Uses.Sets ? -1 : 1;

        public void Set(int priority, double size, long energyCost, long reserveCost)
        {
            Size = size;
            EnergyCost = energyCost;
            ReserveCost = reserveCost;
            Class = priority * Uses.Sets;
        }

        public readonly long Cost(int use) =>
            use == Uses.Energy ? EnergyCost
            : use == Uses.Reserve ? ReserveCost
            : 0;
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

    public static int Of(in Block block) => (block.IsFirm ? FirmSell : Sell) + (block.IsBuy ? 1 : 0);

    public static bool IsBuy(int priority) => priority is FirmBuy or Buy;

    public static bool IsFirm(int priority) => priority <= FirmBuy;
}
