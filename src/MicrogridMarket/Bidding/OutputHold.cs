using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>Keeps an asset's output where a robust plan needs it, at every price of a band: eq. (G5).</summary>
/// <param name="Prices">The band, on the asset's own bus.</param>
/// <param name="HighestReservePrice">The most that reserve may pay meanwhile.</param>
/// <param name="Lowest">The least MW that it may give. It is null if the asset is held at its planned dispatch.</param>
/// <param name="Highest">The most MW, likewise.</param>
internal sealed record OutputHold(PriceBand Prices, double HighestReservePrice, double? Lowest, double? Highest)
{
    /// <summary>Moves a segment's price out of the band, unless the asset is free to use the segment or not.</summary>
    /// <param name="segment">It lies wholly on one side of each limit.</param>
    /// <param name="middle">The output at its middle, in MW.</param>
    /// <param name="isOnPlan">False for a store that prices outside the band have led off its plan.</param>
    /// <param name="tick">The price step that breaks a tie.</param>
    public void Apply(ref Segment segment, double middle, bool isOnPlan, double tick)
    {
        var isAtPlan = Lowest is null;
        var price = segment.Price;
        if (price == Block.None || (isAtPlan && !isOnPlan))
        {
            return;
        }

        if (isAtPlan ? segment.Use == PlannedUse.Energy : middle < Lowest)
        {
            var forgoneReserveProfit = Math.Max(0, HighestReservePrice - segment.ReservePrice);
            segment.Price = Math.Min(price, Prices.Low - tick - forgoneReserveProfit);
        }
        else if (isAtPlan || middle > Highest)
        {
            segment.Price = Math.Max(price, Prices.High + tick);
        }

        segment.MeritPrice += segment.Price - price;
    }
}
