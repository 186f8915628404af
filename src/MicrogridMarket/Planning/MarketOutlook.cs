using MicrogridMarket.Markets;

namespace MicrogridMarket.Planning;

/// <summary>
/// The market that a microgrid plans a day against: eq. (D5). It counts on a trade with its neighbours at the
/// indicative prices, and trades the rest with the grid over its share of the feeder. So whatever each microgrid makes
/// of its outlook, the plans together fit the feeder and the reserve requirement.
/// </summary>
/// <param name="FeederShare">Its share of the feeder's limits, from 0 to 1.</param>
/// <param name="LocalTrade">Net MW sold to its neighbours, by period. Over all microgrids they sum to 0.</param>
/// <param name="ReserveObligation">Its part of the reserve requirement, in MW by period.</param>
/// <param name="Prices">
/// The indicative local prices. They are null if it plans alone, and expects its own marginal prices.
/// </param>
internal sealed record MarketOutlook(
    double FeederShare,
    double[] LocalTrade,
    double[] ReserveObligation,
    Prices? Prices
)
{
    /// <summary>
    /// During recommitment, and in a rehearsed day, it may buy any more from its neighbours at this much above the
    /// indicative price, or sell at this much below.
    /// </summary>
    public double? RecommitmentSpread { get; init; }

    /// <summary>
    /// The MW by which its day-ahead bid may fall short of its forecasts, since its neighbours have planned for that.
    /// If it is null, nobody has been asked yet, and it may count on any amount.
    /// </summary>
    public double[]? CoveredShortfall { get; init; }

    /// <summary>By period. It is empty unless pre-dispatch has found prices on a network.</summary>
    public BusOutlook[] Buses { get; init; } = [];

    /// <summary>For a microgrid that has the feeder to itself, and no reserve to hold.</summary>
    public static MarketOutlook Alone(int periods) => new(1, new double[periods], new double[periods], Prices: null);

    /// <summary>The outlook for its first periods.</summary>
    public MarketOutlook First(int periods) =>
        this with
        {
            LocalTrade = LocalTrade[..periods],
            ReserveObligation = ReserveObligation[..periods],
            Prices = Prices?.First(periods),
            Buses = [.. Buses.Take(periods)],
        };

    /// <summary>
    /// The net MW that it may sell to the grid in a period, within its share of the feeder and of any network.
    /// </summary>
    public (double Least, double Most) GridTradeRange(in GridOffer offer, int t)
    {
        var share = ShareOf(offer);
        return Buses.Length == 0
            ? (-share.ImportLimit, share.ExportLimit)
            : (
                Math.Max(-share.ImportLimit, Buses[t].GridTrade - Buses[t].RoomToBuy),
                Math.Min(share.ExportLimit, Buses[t].GridTrade + Buses[t].RoomToSell)
            );
    }

    public GridOffer ShareOf(in GridOffer offer) => offer.WithShare(FeederShare);
}
