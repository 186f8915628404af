namespace MicrogridMarket.Markets;

/// <summary>The grid's side of one auction. Its prices are clipped to the floor and the cap.</summary>
/// <param name="ImportLimit">The most MW that it sells. It may be infinite, and is 0 on an island.</param>
/// <param name="ExportLimit">The same for the energy and the reserve that it buys.</param>
/// <param name="ImportPrice">What it charges per MWh, with the fee.</param>
/// <param name="ExportPrice">What it pays per MWh, after the fee.</param>
/// <param name="ReservePrice">What it pays per MW per hour. It is null if it buys no reserve.</param>
/// <param name="WholesalePrice">Its price per MWh without fees. It is null on an island.</param>
public readonly record struct GridOffer(
    double ImportLimit,
    double ExportLimit,
    double ImportPrice,
    double ExportPrice,
    double? ReservePrice,
    double? WholesalePrice
)
{
    // A flow within this many MW of its limit is at the limit, and prices within this distance are equal.
    private const double FlowTolerance = 1e-7;
    private const double PriceTolerance = 1e-6;

    internal static GridOffer Island => default;

    internal bool WasClipped { get; private init; }

    /// <summary>Whether the feeder is out. Its prices then serve only to settle day-ahead awards.</summary>
    internal bool IsOut { get; private init; }

    internal static GridOffer At(Grid grid, MarketRules rules, int period, double wholesale, double? reservePrice)
    {
        var import = wholesale + grid.ImportFee[period];
        var export = wholesale - grid.ExportFee[period];
        var offer = new GridOffer(
            grid.ImportLimit?[period] ?? double.PositiveInfinity,
            grid.ExportLimit?[period] ?? double.PositiveInfinity,
            rules.Clip(import),
            rules.Clip(export),
            reservePrice is { } price ? Math.Clamp(price, 0, rules.MaxReservePrice) : null,
            rules.Clip(wholesale)
        )
        {
            WasClipped = import > rules.PriceCap || export < rules.PriceFloor,
        };
        return grid.Outage?.LeavesOut(period) == true ? offer.Out() : offer;
    }

    internal GridOffer Out() => this with { ImportLimit = 0, ExportLimit = 0, IsOut = true };

    /// <summary>
    /// What it costs for an hour to import more MW than were awarded. On an island they cost the local price.
    /// </summary>
    internal double CostOfChange(double awarded, double import, double localPrice) =>
        WholesalePrice is null || IsOut ? localPrice * (import - awarded) : CostOf(import) - CostOf(awarded);

    /// <summary>The offer to the holder of a part of the feeder.</summary>
    internal GridOffer WithShare(double share) =>
        this with
        {
            ImportLimit = share * ImportLimit,
            ExportLimit = share * ExportLimit,
        };

    /// <summary>Whether a limit of the feeder separates an auction's prices from the grid's.</summary>
    internal bool IsCongestedIn(in Clearing local)
    {
        var importBinds = local.GridImport > ImportLimit - FlowTolerance;
        var exportBinds = local.GridReserve - local.GridImport > ExportLimit - FlowTolerance;
        var isDearer = local.EnergyPrice > ImportPrice + PriceTolerance;
        var isCheaper =
            local.EnergyPrice < ExportPrice - PriceTolerance || local.ReservePrice < ReservePrice - PriceTolerance;
        return WholesalePrice is not null && !IsOut && ((importBinds && isDearer) || (exportBinds && isCheaper));
    }

    /// <summary>What an auction's exchange of energy costs for an hour.</summary>
    internal double CostOf(in Clearing clearing) =>
        CostOf(clearing.GridImport) + (clearing.Counterflow * (ImportPrice - ExportPrice));

    /// <summary>What a net import costs for an hour; negative for an export that earns.</summary>
    public double CostOf(double import) => import * (import > 0 ? ImportPrice : ExportPrice);
}
