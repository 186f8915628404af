namespace MicrogridMarket.Bidding;

/// <summary>A range of energy prices, per MWh.</summary>
internal readonly record struct PriceBand(double Low, double High)
{
    public bool Contains(double price) => price >= Low && price <= High;

    /// <summary>The same, with a margin on either side.</summary>
    public PriceBand Widened(double margin) => new(Low - margin, High + margin);
}
