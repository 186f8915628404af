namespace MicrogridMarket.Bidding;

/// <summary>What the plan wants of an asset's range of output in one period. All are MW on the asset's own scale.</summary>
/// <param name="Power">The range below this is wanted as energy.</param>
internal readonly record struct PlannedDispatch(double Power)
{
    /// <summary>The range above this can be held as reserve.</summary>
    public double ReserveFrom { get; init; } = double.PositiveInfinity;

    /// <summary>The range above this is wanted as reserve.</summary>
    public double HeldFrom { get; init; } = double.PositiveInfinity;

    /// <summary>Per MW per hour.</summary>
    public double ReserveCost { get; init; }

    /// <summary>Whether the wanted use must win at the expected prices. If not, it wins only a tie.</summary>
    public bool IsBinding { get; init; } = true;

    /// <summary>Whether the range is fixed consumption, which no bidding rule prices.</summary>
    public bool IsFirm { get; init; }
}

/// <summary>A slice of a microgrid's capacity, above its lowest position. It is taken as energy, held as reserve, or left.</summary>
internal struct Segment
{
    /// <summary>MW.</summary>
    public double Size;

    /// <summary>Per MWh, or infinite if it is reserve only.</summary>
    public double Price;

    /// <summary>Its ask for reserve, or infinite.</summary>
    public double ReservePrice;

    /// <summary>The energy price above which it is best sold as energy, given the expected reserve price.</summary>
    public double MeritPrice;

    public BlockSource Source;

    public PlannedUse Use;

    public bool IsFirm;

    /// <summary>See <see cref="PlannedDispatch.IsBinding"/>.</summary>
    public bool IsBinding;
}

/// <summary>Which of a microgrid's slots delivers a step's energy, and which holds its reserve. See <see cref="Slots"/>.</summary>
/// <param name="EnergySlot">A slot.</param>
/// <param name="ReserveSlot">A slot.</param>
/// <param name="ReserveFactor">The MW held on the bus for each MW of reserve in the market.</param>
internal readonly record struct BlockSource(int EnergySlot, int ReserveSlot, double ReserveFactor = 1);

/// <summary>The entries of a microgrid's power balance: two of its own, then one for each asset.</summary>
internal static class Slots
{
    /// <summary>Load that is shed, which counts as supply.</summary>
    public const int Unserved = 0;

    /// <summary>Output that is spilled, negative.</summary>
    public const int Spilled = 1;

    public const int FirstAsset = 2;
}
