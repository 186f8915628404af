namespace MicrogridMarket.Markets;

/// <summary>The grid's side of one auction. Limits are in MW and may be infinite; prices include fees and are clipped.</summary>
internal readonly record struct GridOffer(
    double ImportLimit, double ExportLimit, double ImportPrice, double ExportPrice, double? ReservePrice, double? WholesalePrice)
{
    public static GridOffer Island => default;

    public bool WasClipped { get; private init; }

    public static GridOffer At(Grid grid, MarketRules rules, double wholesale, double? reservePrice)
    {
        var (import, export) = (wholesale + grid.ImportFee, wholesale - grid.ExportFee);
        return new GridOffer(
            grid.ImportLimit ?? double.PositiveInfinity,
            grid.ExportLimit ?? double.PositiveInfinity,
            rules.Clip(import),
            rules.Clip(export),
            reservePrice is { } price ? Math.Clamp(price, 0, rules.MaxReservePrice) : null,
            rules.Clip(wholesale))
        {
            WasClipped = import > rules.PriceCap || export < rules.PriceFloor,
        };
    }

    /// <summary>What a net import costs for an hour; negative for an export that earns.</summary>
    public double CostOf(double import) => import * (import > 0 ? ImportPrice : ExportPrice);
}
