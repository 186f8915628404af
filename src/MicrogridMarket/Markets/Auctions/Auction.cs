using System.Runtime.CompilerServices;

namespace MicrogridMarket.Markets;

/// <summary>
/// The joint auction of energy and reserve: <see cref="Open"/>, <see cref="Add"/> the bids, <see cref="Clear"/>, and
/// read the awards. One instance serves auction after auction without allocating.
/// </summary>
internal sealed class Auction
{
    private readonly MarketRules rules;
    private readonly OrderBook book = new();
    private readonly PriceSearch search;
    private readonly TieBreak ties;
    private readonly double ticksPerUnit;
    private double demand;
    private double volume;

    public Auction(MarketRules rules)
    {
        (this.rules, search, ties) = (rules, new PriceSearch(book), new TieBreak(book));

        // Prices count to 13 digits of the largest one allowed: 1e-9 under the default cap. Ticks are even, so
        // that a midpoint is whole.
        ticksPerUnit = Math.Pow(10, 13 - Math.Ceiling(Math.Log10(rules.PriceScale)));
    }

    public void Open()
    {
        book.Clear();
        demand = volume = 0;
    }

    public void Add(ReadOnlySpan<Block> blocks)
    {
        var (bought, all) = (0.0, 0.0);
        var entries = book.Append(blocks.Length);
        for (var k = 0; k < entries.Length; k++)
        {
            ref readonly var block = ref blocks[k];
            var size = block.Quantity > Block.Tolerance ? block.Quantity : 0;
            var priority = (block.IsFirm ? Priorities.FirmSell : Priorities.Sell) + (block.IsBuy ? 1 : 0);
            entries[k].Set(priority, size, Ticks(block.Price), Ticks(block.ReservePrice));
            bought += block.IsBuy ? size : 0;
            all += size;
        }

        demand += bought;
        volume += all;
    }

    /// <param name="grid">What the grid offers.</param>
    /// <param name="requirement">The local reserve requirement, in MW.</param>
    /// <param name="similar">The outcome of a like auction, as a place to start the search.</param>
    public Clearing Clear(in GridOffer grid, double requirement, in Clearing similar = default)
    {
        // The feeder cannot carry more than was bid, so a limit above that is as good as none.
        var (import, export) = (FeederRoom(grid.ImportLimit), FeederRoom(grid.ExportLimit));
        var reserveValue = grid.ReservePrice is { } price ? Ticks(price) : -OrderBook.Unavailable;
        requirement = requirement > Block.Tolerance ? requirement : 0;
        var bids = book.Count;
        var own = book.Append(3);
        own[0].Set(Priorities.Shortfall, requirement, OrderBook.Unavailable, Ticks(rules.ReserveShortagePrice));
        own[1].Set(Priorities.Grid, -import, Ticks(grid.ImportPrice), reserveValue);
        own[2].Set(Priorities.Grid, -export, Ticks(grid.ExportPrice), reserveValue);
        book.Demand[Uses.Energy] = demand - import;
        book.Demand[Uses.Reserve] = requirement;
        book.Demand[Uses.Idle] = volume - demand - export;

        var guess = similar.GridImport > 0 && similar.GridImport < grid.ImportLimit - Block.Tolerance ? grid.ImportPrice
            : similar.GridImport < 0 && similar.GridReserve - similar.GridImport < grid.ExportLimit - Block.Tolerance ? grid.ExportPrice
            : similar.EnergyPrice ?? grid.ImportPrice;
        var (energyPrice, reservePrice) = FindPrices(Ticks(guess), Ticks(similar.ReservePrice));

        var (shortfall, notImported, exported) = (AwardOf(bids), AwardOf(bids + 1), AwardOf(bids + 2));
        var netImport = import + notImported.Energy + exported.Energy;
        return new Clearing(
            volume + import + export > 0 ? Price(energyPrice) : null,
            Price(reservePrice),
            Math.Abs(netImport) > Block.Tolerance ? netImport : 0,
            0 - notImported.Reserve - exported.Reserve,
            shortfall.Reserve);
    }

    /// <summary>The net award of consecutive blocks, counted in the order in which they were added.</summary>
    /// <param name="first">The first of them.</param>
    /// <param name="count">How many.</param>
    /// <param name="each">Takes each block's own award, unless it is empty.</param>
    public Award Collect(int first, int count, Span<Award> each = default)
    {
        var (energy, reserve) = (0.0, 0.0);
        for (var k = 0; k < count; k++)
        {
            var award = AwardOf(first + k);
            energy += award.Energy;
            reserve += award.Reserve;
            if (k < each.Length)
            {
                each[k] = award;
            }
        }

        return new Award(energy, reserve);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Award AwardOf(int index)
    {
        ref var entry = ref book.Entries[index];
        ref var share = ref ties.Shares[entry.Class];
        var bought = Priorities.IsBuy(entry.Class / 8) ? 1 : 0;
        return new Award((share[Uses.Energy] - bought) * entry.Size, share[Uses.Reserve] * entry.Size);
    }

    private (long Energy, long Reserve) FindPrices(long energy, long reserve)
    {
        search.Run(ref energy, ref reserve, Block.Tolerance + (1e-14 * (volume + book.Demand[Uses.Reserve])));
        ties.Run();
        var found = (energy, reserve);
        PriceRule.Apply(book, ties.Shares, Ticks(rules.PriceFloor), Ticks(rules.PriceCap), ref energy, ref reserve);

        // Ties are broken at the final prices, so that the awards do not depend on where the search began.
        if ((energy, reserve) != found)
        {
            book.Classify(energy, reserve);
            ties.Run();
        }

        return (energy, reserve);
    }

    private double FeederRoom(double limit) => limit > Block.Tolerance ? Math.Min(limit, volume + 1) : 0;

    private double Price(long ticks) => ticks / (2 * ticksPerUnit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Ticks(double price)
    {
        var ticks = price * ticksPerUnit;
        return ticks < OrderBook.Unavailable / 8 ? 2 * double.ConvertToIntegerNative<long>(Math.Round(ticks)) : OrderBook.Unavailable;
    }
}
