namespace MicrogridMarket.Markets;

/// <summary>
/// Shares out the entries that are indifferent at the clearing prices. Firm blocks go first, then the largest
/// volume trades, and the grid takes what is left. Like blocks share pro rata.
/// </summary>
internal sealed class TieBreak(OrderBook book)
{
    private const int BidPriorities = Priorities.Buy + 1;

    /// <summary>For each class of the book, the fraction of its size that goes to each use.</summary>
    public ByUse<double>[] Shares { get; } = new ByUse<double>[Priorities.Count * Uses.Sets];

    public void Run()
    {
        Span<AllocationRange> ranges = stackalloc AllocationRange[Priorities.Count];
        for (var priority = 0; priority < Priorities.Count; priority++)
        {
            ranges[priority] = book.AllocationRangeOf(priority);
        }

        // A buy block's capacity sells its demand back, so the least of it is the most bought.
        for (var priority = 0; priority < Priorities.Count; priority++)
        {
            AllocationRange.Allocate(
                ranges,
                priority,
                Uses.Energy,
                Priorities.IsBuy(priority) ? double.MinValue : double.MaxValue,
                book.Demand
            );
        }

        AllocationRange.Allocate(ranges, Priorities.Shortfall, Uses.Reserve, double.MinValue, book.Demand);
        AllocationRange.Allocate(ranges, Priorities.Grid, Uses.Reserve, double.MinValue, book.Demand);
        var held =
            book.Demand[Uses.Reserve]
            - ranges[Priorities.Shortfall].Min[Uses.Reserve]
            - ranges[Priorities.Grid].Min[Uses.Reserve];
        AllocationRange.AllocateProRata(ranges, BidPriorities, Uses.Reserve, held, book.Demand);
        for (var priority = 0; priority < Priorities.Count; priority++)
        {
            ShareWithin(priority, ranges[priority].Min);
        }
    }

    private void ShareWithin(int priority, ReadOnlySpan<double> amounts)
    {
        Span<AllocationRange> parts = stackalloc AllocationRange[Uses.All];
        Span<int> classes = stackalloc int[Uses.All];
        var count = 0;
        parts.Clear();
        for (var k = (priority * Uses.Sets) + 1; k < (priority + 1) * Uses.Sets; k++)
        {
            Shares[k] = default;
            if (book.ClassSizes[k] != 0)
            {
                parts[count].Include(book.ClassSizes[k], k & Uses.All);
                classes[count++] = k;
            }
        }

        parts = parts[..count];
        AllocationRange.AllocateProRata(parts, count, Uses.Energy, amounts[Uses.Energy], amounts);
        AllocationRange.AllocateProRata(parts, count, Uses.Reserve, amounts[Uses.Reserve], amounts);
        for (var i = 0; i < count; i++)
        {
            for (var use = 0; use < Uses.Count; use++)
            {
                // A rounding remainder is neither awarded nor withheld.
                var amount = Math.Abs(parts[i].Min[use]);
                var size = Math.Abs(parts[i].Total);
                Shares[classes[i]][use] =
                    amount <= Block.Tolerance ? 0
                    : size - amount <= Block.Tolerance ? 1
                    : amount / size;
            }
        }
    }
}
