using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Where one real-time auction's prices are expected. A narrow range leaves few blocks to the auction, but is missed
/// more often. It depends on nothing but its own run, since it sets the order of some sums.
/// </summary>
/// <param name="Range">The prices.</param>
/// <param name="Step">How far a side moves out when the prices pass it.</param>
/// <param name="Misses">How many narrower ranges they have fallen outside.</param>
internal readonly record struct PriceGuess(PriceRange Range, double Step, int Misses)
{
    // The feeder's flow is expected within this share of its import limit from the day-ahead flow.
    private const double FlowReach = 0.15;

    // A price that the microgrids set is expected within these shares of the energy price from the likeliest one.
    private const double EnergyReach = 0.1;
    private const double ReserveReach = 0.2;

    // The first step is this share of the energy price, and each further one is twice as long.
    private const double FirstStep = 0.4;

    // A range is widened at most so often. If it is missed again, the auction is shown every block.
    private const int MaxMisses = 3;

    /// <param name="grid">Its real-time offer.</param>
    /// <param name="dayAhead">The same period's day-ahead outcome.</param>
    /// <param name="tick">More than the auction's rounding of a price.</param>
    public static PriceGuess First(in GridOffer grid, in Clearing dayAhead, double tick)
    {
        var likeliest = Auction.FirstGuess(grid, dayAhead);
        var dayAheadEnergy = dayAhead.EnergyPrice ?? likeliest;
        var size = Math.Max(Math.Abs(likeliest), Math.Abs(dayAheadEnergy));
        var (low, high) = EnergyPrices(grid, dayAhead, dayAheadEnergy, EnergyReach * size);

        // Reserve costs the sales that it forgoes, so its price moves with that of energy, down to the grid's own.
        var reserve = dayAhead.ReservePrice + (((low + high) / 2) - dayAheadEnergy);
        var lowestReserve = Math.Min(dayAhead.ReservePrice, grid.ReservePrice ?? 0);
        var range = new PriceRange(
            low,
            high,
            LowReserve: Math.Max(lowestReserve, reserve - (ReserveReach * size)),
            HighReserve: Math.Max(lowestReserve, reserve + (ReserveReach * size))
        );
        return new PriceGuess(range.Widened(tick), FirstStep * size, Misses: 0);
    }

    /// <summary>The next guess, after an auction whose supporting prices did not all lie in the range.</summary>
    public PriceGuess After(in PriceRange supporting)
    {
        if (Misses == MaxMisses || Step == 0)
        {
            return this with { Range = PriceRange.All };
        }

        var wider = new PriceRange(
            Range.LowEnergy - (supporting.LowEnergy < Range.LowEnergy ? Step : 0),
            Range.HighEnergy + (supporting.HighEnergy > Range.HighEnergy ? Step : 0),
            Range.LowReserve - (supporting.LowReserve < Range.LowReserve ? Step : 0),
            Range.HighReserve + (supporting.HighReserve > Range.HighReserve ? Step : 0)
        );
        return new PriceGuess(wider, 2 * Step, Misses + 1);
    }

    /// <summary>
    /// While the feeder has room, the grid sets the price. Where it is full, the microgrids do, near the day-ahead one.
    /// </summary>
    private static (double Low, double High) EnergyPrices(
        in GridOffer grid,
        in Clearing dayAhead,
        double dayAheadPrice,
        double reach
    )
    {
        var flowReach = FlowReach * grid.ImportLimit;
        var roomToImport = grid.ImportLimit - dayAhead.GridImport;
        var roomToExport = grid.ExportLimit + dayAhead.GridImport - dayAhead.GridReserve;
        var low = dayAhead.GridImport > flowReach ? grid.ImportPrice : grid.ExportPrice;
        var high = dayAhead.GridImport < -flowReach ? grid.ExportPrice : grid.ImportPrice;
        if (roomToImport < flowReach + Block.Tolerance)
        {
            high = Math.Max(high, dayAheadPrice + reach);
            low = roomToImport < Block.Tolerance ? Math.Max(low, dayAheadPrice - reach) : low;
        }

        if (roomToExport < flowReach + Block.Tolerance)
        {
            low = Math.Min(low, dayAheadPrice - reach);
            high = roomToExport < Block.Tolerance ? Math.Min(high, dayAheadPrice + reach) : high;
        }

        return (low, Math.Max(low, high));
    }
}
