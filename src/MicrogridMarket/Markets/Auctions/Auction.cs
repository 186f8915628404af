using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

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
/// Call <see cref="Open"/>, <c>Add</c>, <see cref="Clear"/> once, and <c>Collect</c>. Nothing is allocated.
/// </remarks>
internal sealed class Auction
{
    // Prices count to this many digits of the largest one allowed, which is 1e-9 under the default cap.
    private const int PriceDigits = 13;

    // A sum of quantities is exact to this share of its size.
    private const double RelativeRounding = 1e-14;

    // A price of this many steps or more is not on offer. Sums of smaller ones are exact in floating point.
    private const double MaxSteps = 1L << 49;

    private readonly OrderBook book = new();
    private readonly PriceSearch search;
    private readonly TieBreak ties;

    // By class of the book, the award of each MW.
    private readonly Award[] unitAwards = new Award[Priorities.Count * Uses.Sets];
    private readonly double resolution;

    // These three are in steps.
    private readonly long floor;
    private readonly long cap;
    private readonly long shortagePrice;

    // The MW of the buy blocks, and of all blocks.
    private double demand;
    private double volume;

    // The MW of the blocks that are left out, since their awards are known.
    private double decidedVolume;

    public Auction(MarketRules rules)
    {
        search = new PriceSearch(book);
        ties = new TieBreak(book);
        resolution = Math.Pow(10, PriceDigits - Math.Ceiling(Math.Log10(rules.PriceScale)));
        floor = ToSteps(rules.PriceFloor);
        cap = ToSteps(rules.PriceCap);
        shortagePrice = ToSteps(rules.ReserveShortagePrice);
    }

    /// <summary>The prices among which the last auction chose its own: eq. (A6).</summary>
    public PriceRange SupportingPrices { get; private set; }

    public void Open()
    {
        book.Clear();
        demand = 0;
        volume = 0;
        decidedVolume = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<Block> blocks)
    {
        if (!blocks.IsEmpty)
        {
            book.Add(blocks, ref demand, ref volume);
        }
    }

    public void Add(in DecidedBlocks decided)
    {
        decidedVolume = decided.Volume;
        if (decidedVolume > 0)
        {
            Add([decided.Energy, decided.Reserve]);
        }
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

        ToSteps(book.EnergyCosts);
        ToSteps(book.ReserveCosts);

        // The grid starts at full import. Its two entries then absorb energy or reserve: first by importing less, and
        // then by exporting. Both uses share the feeder, which is eq. (A4).
        var shortfallEntry = book.Count;

        book.Add(Priorities.Shortfall, requirement, OrderBook.Unavailable, shortagePrice);
        book.Add(Priorities.Grid, -importLimit, ToSteps(grid.ImportPrice), gridReserveValue);
        book.Add(Priorities.Grid, -exportLimit, ToSteps(grid.ExportPrice), gridReserveValue);

        // Eq. (A2): the balances of energy and of reserve. All other capacity stays idle.
        book.Demand[Uses.Energy] = demand - importLimit;
        book.Demand[Uses.Reserve] = requirement;
        book.Demand[Uses.Idle] = volume - demand - exportLimit;

        var (energyPrice, reservePrice) = FindPrices(
            ToSteps(FirstGuess(grid, warmStart)),
            ToSteps(warmStart.ReservePrice)
        );
        FindUnitAwards();
        var notImported = Collect(shortfallEntry + 1);
        var exported = Collect(shortfallEntry + 2);
        var netImport = importLimit + notImported.Energy + exported.Energy;
        return new Clearing(
            EnergyPrice: volume + decidedVolume + importLimit + exportLimit > 0 ? FromSteps(energyPrice) : null,
            ReservePrice: FromSteps(reservePrice),
            GridImport: Math.Abs(netImport) > Block.Tolerance ? netImport : 0,
            GridReserve: 0 - notImported.Reserve - exported.Reserve,
            ReserveShortfall: Collect(shortfallEntry).Reserve
        );
    }

    /// <summary>The award of one block, counted in the order in which they were added.</summary>
    public Award Collect(int block)
    {
        var award = default(Award);
        Collect(block, new Span<Award>(ref award));
        return award;
    }

    /// <summary>Fills in the awards of consecutive blocks.</summary>
    public void Collect(int first, Span<Award> each)
    {
        var sizes = book.Sizes.Slice(first, each.Length);
        var classes = book.Classes.Slice(first, each.Length);
        var units = unitAwards;
        for (var k = 0; k < each.Length; k++)
        {
            ref var unit = ref units[classes[k]];
            each[k] = new Award(unit.Energy * sizes[k], unit.Reserve * sizes[k]);
        }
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
    private void FindUnitAwards()
    {
        for (var k = 0; k < unitAwards.Length; k++)
        {
            ref var share = ref ties.Shares[k];
            var bought = Priorities.IsBuy(k / Uses.Sets) ? 1 : 0;
            unitAwards[k] = new Award(share[Uses.Energy] - bought, share[Uses.Reserve]);
        }
    }

    private (long Energy, long Reserve) FindPrices(long energy, long reserve)
    {
        search.Run(
            ref energy,
            ref reserve,
            Block.Tolerance + (RelativeRounding * (volume + decidedVolume + book.Demand[Uses.Reserve]))
        );
        ties.Run();
        var found = (energy, reserve);
        var (lowest, highest) = PriceRule.Apply(book, ties.Shares, floor, cap, ref energy, ref reserve);
        SupportingPrices = new PriceRange(
            FromSteps(lowest.Energy),
            FromSteps(highest.Energy),
            FromSteps(lowest.Reserve),
            FromSteps(highest.Reserve)
        );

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
    private Pack ToSteps(Pack price)
    {
        var steps = price * resolution;
        return Pack.Where(steps < MaxSteps, 2 * Pack.Round(steps), OrderBook.Unavailable);
    }

    private long ToSteps(double price) => double.ConvertToIntegerNative<long>(ToSteps((Pack)price).First);

    private void ToSteps(Span<Pack> prices)
    {
        foreach (ref var price in prices)
        {
            price = ToSteps(price);
        }
    }

    private double FromSteps(long steps) => steps / (2 * resolution);
}
