namespace MicrogridMarket.Markets;

/// <summary>What one auction decided for the market as a whole. Quantities are in MW.</summary>
/// <param name="EnergyPrice">Null if nobody bid, the grid included.</param>
/// <param name="ReservePrice">Per MW per hour, 0 or more.</param>
/// <param name="GridImport">Net: negative for an export.</param>
/// <param name="GridReserve">Reserve sold to the grid.</param>
/// <param name="ReserveShortfall">The part of the local requirement that is not met.</param>
public readonly record struct Clearing(
    double? EnergyPrice,
    double ReservePrice,
    double GridImport,
    double GridReserve,
    double ReserveShortfall
)
{
    /// <summary>
    /// With no local trade, the MW that some microgrids import while others export as much. Both pay the grid's fees.
    /// </summary>
    internal double Counterflow { get; init; }

    /// <summary>With no local trade, whether any microgrid's share of the feeder is congested.</summary>
    internal bool HasCongestedShare { get; init; }
}
