using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Where one real-time auction's prices are expected. A narrow range leaves few blocks to the auction, but is missed
/// more often. It depends on nothing but its own run, since it sets the order of some sums.
/// </summary>
/// <param name="Range">The prices.</param>
/// <param name="Misses">How many narrower ranges they have fallen outside.</param>
internal readonly record struct PriceGuess(PriceRange Range, int Misses)
{
    // The first range reaches these shares of the energy price to either side of the likeliest prices.
    private const double EnergyReach = 0.1;
    private const double ReserveReach = 0.15;

    // After a miss, each side that the prices have reached moves out by this multiple of the energy range's width.
    private const double Growth = 2;

    // A range is widened at most so often. If it is missed again, the auction is shown every block.
    private const int MaxMisses = 3;

    /// <summary>No price is ruled out.</summary>
    public static PriceGuess None { get; } = new(PriceRange.All, Misses: 0);

    /// <param name="grid">Its real-time offer.</param>
    /// <param name="dayAhead">The same period's day-ahead outcome.</param>
    public static PriceGuess First(in GridOffer grid, in Clearing dayAhead)
    {
        var energy = Auction.FirstGuess(grid, dayAhead);
        var dayAheadEnergy = dayAhead.EnergyPrice ?? energy;
        var size = Math.Max(Math.Abs(energy), Math.Abs(dayAheadEnergy));

        // Reserve costs the sales that it forgoes, so its price moves with that of energy, down to the grid's own.
        var reserve = dayAhead.ReservePrice + (energy - dayAheadEnergy);
        var lowestReserve = Math.Min(dayAhead.ReservePrice, grid.ReservePrice ?? 0);
        var range = new PriceRange(
            LowEnergy: energy - (EnergyReach * size),
            HighEnergy: energy + (EnergyReach * size),
            LowReserve: Math.Max(lowestReserve, reserve - (ReserveReach * size)),
            HighReserve: Math.Max(lowestReserve, reserve + (ReserveReach * size))
        );
        return new PriceGuess(range, Misses: 0);
    }

    /// <summary>The next guess, after an auction whose supporting prices did not all lie in the range.</summary>
    public PriceGuess After(in PriceRange supporting)
    {
        var step = Growth * (Range.HighEnergy - Range.LowEnergy);
        if (Misses == MaxMisses || step == 0)
        {
            return None;
        }

        var wider = new PriceRange(
            Range.LowEnergy - (supporting.LowEnergy < Range.LowEnergy ? step : 0),
            Range.HighEnergy + (supporting.HighEnergy > Range.HighEnergy ? step : 0),
            Range.LowReserve - (supporting.LowReserve < Range.LowReserve ? step : 0),
            Range.HighReserve + (supporting.HighReserve > Range.HighReserve ? step : 0)
        );
        return new PriceGuess(wider, Misses + 1);
    }
}
