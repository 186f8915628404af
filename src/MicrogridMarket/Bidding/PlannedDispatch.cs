namespace MicrogridMarket.Bidding;

/// <summary>
/// What the plan wants of an asset's range of output in one period. All are MW of the asset's own output.
/// </summary>
/// <param name="Power">The range below this is wanted as energy.</param>
public readonly record struct PlannedDispatch(double Power)
{
    /// <summary>The range above this can be held as reserve. By default, none can.</summary>
    public double ReserveCapableAbove { get; init; } = double.PositiveInfinity;

    /// <summary>The range above this is wanted as reserve. By default, none is.</summary>
    public double PlannedReserveAbove { get; init; } = double.PositiveInfinity;

    /// <summary>The cost of holding reserve, per MW per hour.</summary>
    public double ReserveCost { get; init; }

    /// <summary>
    /// Whether the planned use must win at the expected prices, as it does by default. If not, it wins only a tie.
    /// </summary>
    public bool IsBinding { get; init; } = true;

    /// <summary>Whether the range is firm consumption, which no bidding rule prices.</summary>
    public bool IsFirm { get; init; }

    /// <summary>Whether the range may serve the microgrid's own load, but is never sold.</summary>
    internal bool IsForOwnLoad { get; init; }
}
