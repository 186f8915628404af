using MicrogridMarket.Markets;

namespace MicrogridMarket.Planning;

/// <summary>
/// The market that a microgrid plans a day against. It counts on trading its anchor with its neighbours at the
/// indicative prices, and the rest with the grid over its share of the feeder. So whatever each microgrid makes of
/// its outlook, the plans together fit the feeder and the reserve requirement.
/// </summary>
/// <param name="FeederShare">Its share of the feeder's limits, from 0 to 1.</param>
/// <param name="LocalTrade">Net MW sold to its neighbours. The anchors of all microgrids sum to 0.</param>
/// <param name="ReserveObligation">Its part of the reserve requirement, in MW.</param>
/// <param name="Prices">The indicative local prices; null if it plans alone, and expects its own marginal prices.</param>
internal sealed record MarketOutlook(double FeederShare, double[] LocalTrade, double[] ReserveObligation, Prices? Prices)
{
    /// <summary>If set, it counts on its neighbours for any more or less, at this distance from the indicative prices.</summary>
    public double? RecommitmentSpread { get; init; }

    public static MarketOutlook Alone(int periods) => new(1, new double[periods], new double[periods], null);

    public GridOffer ShareOf(in GridOffer offer) => offer with { ImportLimit = FeederShare * offer.ImportLimit, ExportLimit = FeederShare * offer.ExportLimit };
}
