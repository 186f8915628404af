namespace MicrogridMarket.Markets;

/// <summary>
/// Settles metered energy at the community's prices, eq. (X5). Reserve and deviation penalties settle as in the
/// auction.
/// </summary>
internal sealed class CommunityMarket(MarketRules rules) : UniformPriceAuction(rules)
{
    internal override bool HasUniformRealTimePrices => true;

    public override OperatorIncome Settle(in SettlementPeriod period, Span<Payment> payments)
    {
        var income = base.Settle(period, payments);
        var grid = period.RealTime.Grid;
        if (grid is { ImportLimit: 0, ExportLimit: 0 })
        {
            return income;
        }

        var sales = 0.0;
        var purchases = 0.0;
        foreach (ref readonly var result in period.RealTime.Results)
        {
            sales += Math.Max(0, result.Award.Energy);
            purchases += Math.Max(0, -result.Award.Energy);
        }

        var pricing = period.Rules.CommunityPricing ?? CommunityPricing.MidMarket;
        var prices = CommunityPrices.Of(pricing, grid, sales, purchases);
        var spread = DayAheadSpread(period);
        for (var i = 0; i < payments.Length; i++)
        {
            var metered = period.RealTime.Results[i].Award.Energy;
            payments[i] = payments[i] with
            {
                DayAheadEnergy = period.Hours * period.DayAhead.Results[i].Award.Energy * spread,
                RealTimeEnergy = period.Hours * metered * (metered > 0 ? prices.Selling : prices.Buying),
            };
        }

        var rent = period.Hours * RentOnEnergyInAuction(period);
        return new OperatorIncome(income.Rent - rent, income.Surplus - rent);
    }

    /// <summary>
    /// The wholesale day-ahead price less the real-time one. It is taken on the side of the day-ahead exchange, so that
    /// the operator keeps nothing even where the floor or the cap clips a price with its fee.
    /// </summary>
    private static double DayAheadSpread(in SettlementPeriod period) =>
        period.DayAhead.Clearing.GridImport switch
        {
            > 0 => period.DayAhead.Grid.ImportPrice - period.RealTime.Grid.ImportPrice,
            < 0 => period.DayAhead.Grid.ExportPrice - period.RealTime.Grid.ExportPrice,
            _ => period.DayAhead.Grid.WholesalePrice - period.RealTime.Grid.WholesalePrice ?? 0,
        };

    /// <summary>What the operator would keep per hour between the auction's energy prices and the grid's.</summary>
    private static double RentOnEnergyInAuction(in SettlementPeriod period)
    {
        var dayAhead = period.DayAhead.Clearing;
        var realTime = period.RealTime.Clearing;
        var soldLocally = TwoSettlement.Amount(
            dayAhead.GridImport,
            dayAhead.EnergyPrice.GetValueOrDefault(),
            realTime.GridImport,
            realTime.EnergyPrice.GetValueOrDefault()
        );
        var reserveRevenue = period.RealTime.Grid.ReservePrice.GetValueOrDefault() * realTime.GridReserve;
        return soldLocally - (period.GridPayment + reserveRevenue);
    }
}
