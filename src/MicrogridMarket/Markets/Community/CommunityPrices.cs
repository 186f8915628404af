namespace MicrogridMarket.Markets;

/// <summary>What a community's members get and pay per MWh in one period: eq. (X2), (X3) and (X4).</summary>
/// <param name="Selling">For each MWh sold.</param>
/// <param name="Buying">For each MWh bought.</param>
internal readonly record struct CommunityPrices(double Selling, double Buying)
{
    /// <param name="pricing">The rule.</param>
    /// <param name="grid">The grid's real-time prices.</param>
    /// <param name="sales">The members' MW sold.</param>
    /// <param name="purchases">Their MW bought.</param>
    public static CommunityPrices Of(CommunityPricing pricing, in GridOffer grid, double sales, double purchases)
    {
        // Every rule is a price for the energy that stays in the community. The rest has the grid's prices.
        var localPrice = pricing switch
        {
            CommunityPricing.MidMarket => (grid.ImportPrice + grid.ExportPrice) / 2,
            CommunityPricing.SupplyDemandRatio => ByRatio(grid, sales, purchases),
            _ => 0,
        };
        var local = Math.Min(sales, purchases);
        double Blend(double total, double gridPrice) =>
            total > 0 ? ((local * localPrice) + ((total - local) * gridPrice)) / total : gridPrice;
        return new(Blend(sales, grid.ExportPrice), Blend(purchases, grid.ImportPrice));
    }

    private static double ByRatio(in GridOffer grid, double sales, double purchases)
    {
        var importPrice = grid.ImportPrice;
        var exportPrice = grid.ExportPrice;
        var denominator = ((importPrice - exportPrice) * sales / purchases) + exportPrice;

        // With a negative export price the formula has a pole, and leaves the range between the two prices.
        return sales >= purchases || denominator == 0
            ? exportPrice
            : Math.Clamp(importPrice * exportPrice / denominator, exportPrice, importPrice);
    }
}
