namespace MicrogridMarket.Bidding;

/// <summary>What a microgrid's plan wants of a slice of capacity.</summary>
public enum PlannedUse
{
    /// <summary>It stays unused.</summary>
    Idle,

    /// <summary>It gives energy.</summary>
    Energy,

    /// <summary>It is held as reserve.</summary>
    Reserve,
}

/// <summary>
/// A slice of flexible capacity at its truthful prices. It gives energy when the market price is above its own.
/// </summary>
public readonly record struct Offer
{
    /// <summary>The study's period, from 0.</summary>
    public int Period { get; init; }

    /// <summary>False in the day-ahead market.</summary>
    public bool IsRealTime { get; init; }

    /// <summary>
    /// True if using it sells energy beyond what is contracted already (nothing in the day-ahead market, the
    /// day-ahead award in real time). False if leaving it unused buys energy.
    /// </summary>
    public bool IsSale { get; init; }

    /// <summary>Its size in MW.</summary>
    public double Quantity { get; init; }

    /// <summary>Its marginal cost per MWh, opportunity cost included; null if it is reserve only.</summary>
    public double? Price { get; init; }

    /// <summary>Its cost per MW per hour as reserve; null if it cannot be reserve.</summary>
    public double? ReservePrice { get; init; }

    /// <summary>What the plan wants of it.</summary>
    public PlannedUse PlannedUse { get; init; }

    /// <summary>The energy price that the plan expected, per MWh.</summary>
    public double ExpectedPrice { get; init; }
}
