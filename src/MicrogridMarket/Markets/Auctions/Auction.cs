using System.Runtime.CompilerServices;

namespace MicrogridMarket.Markets;

/// <summary>
/// Solves the joint auction of energy and reserve, eq. (A1) to (A4), without a general solver.
/// <para>
/// The problem is a linear programme. Each block k has Q[k] MW of capacity, which it divides among energy e[k],
/// reserve r[k] and staying idle. A buy block is a fixed demand, plus capacity that can sell that demand back. The grid
/// and the reserve shortfall are blocks too. The auction minimises Σ (c[k] e[k] + a[k] r[k]), where Σ e[k] must equal
/// the demand D, and Σ r[k] the requirement R.
/// </para>
/// <para>
/// Only those two constraints couple the blocks. With their duals λ and μ as prices, each block takes the use that
/// earns it most, so the dual problem has just two variables, eq. (A5):
/// minimise Σ Q[k] max(0, λ − c[k], μ − a[k]) − λ D − μ R.
/// That function is convex and piecewise linear. Its slope in λ is the surplus of energy, and in μ that of reserve.
/// </para>
/// <para>
/// <see cref="PriceSearch"/> descends to its minimum. <see cref="TieBreak"/> then shares out the blocks that are
/// indifferent there, and <see cref="PriceRule"/> chooses among the prices that support those awards, eq. (A6).
/// </para>
/// </summary>
/// <remarks>
/// Call <see cref="Open"/>, <see cref="Add"/>, <see cref="Clear"/> and <see cref="Collect"/>. Nothing is allocated.
/// </remarks>
internal sealed class Auction
{
    // Prices count to this many digits of the largest one allowed, which is 1e-9 under the default cap.
    private const int PriceDigits = 13;

    // A sum of quantities is exact to this share of its size.
    private const double RelativeRounding = 1e-14;

    // A price of this many steps or more is not on offer. It leaves room to double prices and to add them.
    private const long MaxSteps = OrderBook.Unavailable / 8;

    private readonly MarketRules rules;
    private readonly OrderBook book = new();
    private readonly PriceSearch search;
    private readonly TieBreak ties;
    private readonly double resolution;

    // The MW of the buy blocks, and of all blocks.
    private double demand;
    private double volume;

    public Auction(MarketRules rules)
    {
        this.rules = rules;
        search = new PriceSearch(book);
        ties = new TieBreak(book);
        resolution = Math.Pow(10, PriceDigits - Math.Ceiling(Math.Log10(rules.PriceScale)));
    }

    public void Open()
    {
        book.Clear();
        demand = 0;
        volume = 0;
    }

    public void Add(ReadOnlySpan<Block> blocks)
    {
        var bought = 0.0;
        var total = 0.0;
        var entries = book.Append(blocks.Length);
        for (var k = 0; k < entries.Length; k++)
        {
            ref readonly var block = ref blocks[k];
            var size = block.Quantity > Block.Tolerance ? block.Quantity : 0;
            entries[k].Set(Priorities.Of(block), size, ToSteps(block.Price), ToSteps(block.ReservePrice));
            bought += block.IsBuy ? size : 0;
            total += size;
        }

        demand += bought;
        volume += total;
    }

    /// <param name="grid">What the grid offers.</param>
    /// <param name="requirement">The local reserve requirement, in MW.</param>
    /// <param name="warmStart">The outcome of a similar auction, from which the search starts.</param>
    public Clearing Clear(in GridOffer grid, double requirement, in Clearing warmStart = default)
    {
        var importLimit = FiniteLimit(grid.ImportLimit);
        var exportLimit = FiniteLimit(grid.ExportLimit);
        var gridReserveValue = grid.ReservePrice is { } price ? ToSteps(price) : -OrderBook.Unavailable;
        requirement = requirement > Block.Tolerance ? requirement : 0;

        // The grid starts at full import. Its two entries then absorb energy or reserve: first by importing less, and
        // then by exporting. Both uses share the feeder, which is eq. (A4).
        var shortfallEntry = book.Count;
        var entries = book.Append(3);
        entries[0].Set(Priorities.Shortfall, requirement, OrderBook.Unavailable, ToSteps(rules.ReserveShortagePrice));
        entries[1].Set(Priorities.Grid, -importLimit, ToSteps(grid.ImportPrice), gridReserveValue);
        entries[2].Set(Priorities.Grid, -exportLimit, ToSteps(grid.ExportPrice), gridReserveValue);

        // Eq. (A2): the balances of energy and of reserve. All other capacity stays idle.
        book.Demand[Uses.Energy] = demand - importLimit;
        book.Demand[Uses.Reserve] = requirement;
        book.Demand[Uses.Idle] = volume - demand - exportLimit;

        var (energyPrice, reservePrice) = FindPrices(
            ToSteps(FirstGuess(grid, warmStart)),
            ToSteps(warmStart.ReservePrice)
        );
        var notImported = AwardOf(shortfallEntry + 1);
        var exported = AwardOf(shortfallEntry + 2);
        var netImport = importLimit + notImported.Energy + exported.Energy;
        return new Clearing(
            EnergyPrice: volume + importLimit + exportLimit > 0 ? FromSteps(energyPrice) : null,
            ReservePrice: FromSteps(reservePrice),
            GridImport: Math.Abs(netImport) > Block.Tolerance ? netImport : 0,
            GridReserve: 0 - notImported.Reserve - exported.Reserve,
            ReserveShortfall: AwardOf(shortfallEntry).Reserve
        );
    }

    /// <summary>The net award of consecutive blocks, counted in the order in which they were added.</summary>
    /// <param name="first">The first of them.</param>
    /// <param name="count">How many.</param>
    /// <param name="each">Takes each block's own award, unless it is empty.</param>
    public Award Collect(int first, int count, Span<Award> each = default)
    {
        var energy = 0.0;
        var reserve = 0.0;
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

    /// <summary>If the grid set the similar auction's price, it probably sets this one too.</summary>
    internal static double FirstGuess(in GridOffer grid, in Clearing similar)
    {
        var importedFreely = similar.GridImport > 0 && similar.GridImport < grid.ImportLimit - Block.Tolerance;
        var exportedFreely =
            similar.GridImport < 0 && similar.GridReserve - similar.GridImport < grid.ExportLimit - Block.Tolerance;
        return importedFreely ? grid.ImportPrice
            : exportedFreely ? grid.ExportPrice
            : similar.EnergyPrice ?? grid.ImportPrice;
    }

    /// <summary>Eq. (A3): an entry's shares of energy, reserve and idling sum to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Award AwardOf(int index)
    {
        ref var entry = ref book.Entries[index];
        ref var share = ref ties.Shares[entry.Class];
        var bought = Priorities.IsBuy(entry.Priority) ? 1 : 0;
        return new Award((share[Uses.Energy] - bought) * entry.Size, share[Uses.Reserve] * entry.Size);
    }

    private (long Energy, long Reserve) FindPrices(long energy, long reserve)
    {
        search.Run(
            ref energy,
            ref reserve,
            Block.Tolerance + (RelativeRounding * (volume + book.Demand[Uses.Reserve]))
        );
        ties.Run();
        var found = (energy, reserve);
        PriceRule.Apply(book, ties.Shares, ToSteps(rules.PriceFloor), ToSteps(rules.PriceCap), ref energy, ref reserve);

        // Ties are broken at the final prices, so that the awards do not depend on where the search began.
        if ((energy, reserve) != found)
        {
            book.Classify(energy, reserve);
            ties.Run();
        }

        return (energy, reserve);
    }

    /// <summary>The feeder cannot carry more than was bid, so a limit just above that is as good as none.</summary>
    private double FiniteLimit(double limit) => limit > Block.Tolerance ? Math.Min(limit, volume + 1) : 0;

    /// <summary>
    /// Prices are whole numbers of steps, so that ties are exact. They are even, so that a midpoint is whole too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ToSteps(double price)
    {
        var steps = price * resolution;
        return steps < MaxSteps ? 2 * double.ConvertToIntegerNative<long>(Math.Round(steps)) : OrderBook.Unavailable;
    }

    private double FromSteps(long steps) => steps / (2 * resolution);
}
