namespace MicrogridMarket.Markets.Auctions;

/// <summary>
/// Shares out the entries that are indifferent at the clearing prices. Firm blocks go first, then the largest
/// volume trades, and the grid takes what is left. Like blocks share pro rata.
/// </summary>
internal sealed class TieBreak(Book book)
{
    private const int BidTiers = Tiers.Buy + 1;

    /// <summary>For each class of the book, the fraction of its size that goes to each use.</summary>
    public ByUse<double>[] Shares { get; } = new ByUse<double>[Tiers.Count * 8];

    public void Run()
    {
        Span<Freedom> tiers = stackalloc Freedom[Tiers.Count];
        for (var tier = 0; tier < Tiers.Count; tier++)
        {
            tiers[tier] = book.FreedomOf(tier);
        }

        // A buy block's capacity sells its demand back, so the least of it is the most bought.
        for (var tier = 0; tier < Tiers.Count; tier++)
        {
            Freedom.Settle(tiers, tier, Uses.Energy, Tiers.IsBuy(tier) ? double.MinValue : double.MaxValue, book.Demand);
        }

        Freedom.Settle(tiers, Tiers.Shortfall, Uses.Reserve, double.MinValue, book.Demand);
        Freedom.Settle(tiers, Tiers.Grid, Uses.Reserve, double.MinValue, book.Demand);
        var held = book.Demand[Uses.Reserve] - tiers[Tiers.Shortfall].Least[Uses.Reserve] - tiers[Tiers.Grid].Least[Uses.Reserve];
        Freedom.SettleProRata(tiers, BidTiers, Uses.Reserve, held, book.Demand);
        for (var tier = 0; tier < Tiers.Count; tier++)
        {
            ShareWithin(tier, tiers[tier].Least);
        }
    }

    private void ShareWithin(int tier, ReadOnlySpan<double> amounts)
    {
        Span<Freedom> parts = stackalloc Freedom[7];
        Span<int> classes = stackalloc int[7];
        var count = 0;
        parts.Clear();
        for (var k = (tier * 8) + 1; k < (tier + 1) * 8; k++)
        {
            Shares[k] = default;
            if (book.ClassSizes[k] != 0)
            {
                parts[count].Include(book.ClassSizes[k], k & 7);
                classes[count++] = k;
            }
        }

        parts = parts[..count];
        Freedom.SettleProRata(parts, count, Uses.Energy, amounts[Uses.Energy], amounts);
        Freedom.SettleProRata(parts, count, Uses.Reserve, amounts[Uses.Reserve], amounts);
        for (var i = 0; i < count; i++)
        {
            for (var use = 0; use < Uses.Count; use++)
            {
                // A rounding remainder is neither awarded nor withheld.
                var (amount, size) = (Math.Abs(parts[i].Least[use]), Math.Abs(parts[i].Total));
                Shares[classes[i]][use] = amount <= Block.Tolerance ? 0 : size - amount <= Block.Tolerance ? 1 : amount / size;
            }
        }
    }
}
