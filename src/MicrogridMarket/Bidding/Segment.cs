using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// A segment of a microgrid's offer curve, above its lowest position. It gives energy, is held as reserve, or stays
/// idle.
/// </summary>
internal struct Segment
{
    /// <summary>In MW.</summary>
    public double Size;

    /// <summary>Per MWh. It is <see cref="Block.None"/> if the segment is reserve only.</summary>
    public double Price;

    /// <summary>Per MW per hour. It is <see cref="Block.None"/> if the segment cannot be reserve.</summary>
    public double ReservePrice;

    /// <summary>
    /// The energy price above which it is best sold as energy, given the expected reserve price. It sets the merit
    /// order.
    /// </summary>
    public double MeritPrice;

    /// <summary>
    /// MW just below this segment that the microgrid takes itself, and so does not bid. See
    /// <see cref="SelfSupplyStep"/>.
    /// </summary>
    public double SelfSupplied;

    public BlockSource Source;

    public PlannedUse Use;

    public bool IsFirm;

    /// <summary>See <see cref="PlannedDispatch.IsBinding"/>.</summary>
    public bool IsBinding;

    /// <summary>See <see cref="PlannedDispatch.IsForOwnLoad"/>.</summary>
    public bool IsForOwnLoad;
}

/// <summary>Which terms of the power balance stand behind a block. See <see cref="Slots"/>.</summary>
/// <param name="EnergySlot">The one that delivers its energy.</param>
/// <param name="ReserveSlot">The one that holds its reserve.</param>
/// <param name="ReserveFactor">The MW held on the bus for each MW of reserve in the market.</param>
internal readonly record struct BlockSource(int EnergySlot, int ReserveSlot, double ReserveFactor = 1);

/// <summary>A slot is one term of a microgrid's power balance, eq. (P2): shed load, spill, or one asset.</summary>
internal static class Slots
{
    /// <summary>Load that is shed, which counts as supply.</summary>
    public const int Unserved = 0;

    /// <summary>Output that is spilled, which is negative.</summary>
    public const int Spilled = 1;

    public const int FirstAsset = 2;
}
