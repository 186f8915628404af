namespace MicrogridMarket.Markets;

/// <summary>What one participant gets from one auction.</summary>
public readonly record struct AuctionResult
{
    // "Not a number" stands for no price, which keeps the many copies of this struct small.
    private readonly double energyPrice;

    /// <summary>An award at another result's prices.</summary>
    internal AuctionResult(Award award, in AuctionResult prices)
    {
        Award = award;
        energyPrice = prices.energyPrice;
        ReservePrice = prices.ReservePrice;
    }

    /// <summary>Its net award.</summary>
    public Award Award { get; init; }

    /// <summary>The price per MWh at which its energy settles. It is null if nobody bid, the grid included.</summary>
    public double? EnergyPrice
    {
        get => double.IsNaN(energyPrice) ? null : energyPrice;
        init => energyPrice = value ?? double.NaN;
    }

    /// <summary>The price per MW per hour at which its reserve settles.</summary>
    public double ReservePrice { get; init; }

    /// <summary>
    /// Money per hour that the operator pays it beyond those prices, as for blocks that are paid as bid.
    /// </summary>
    public double Uplift { get; init; }
}
