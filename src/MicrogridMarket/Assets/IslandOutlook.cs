using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>
/// What a store expects of an island: what the other plant and the loads in it would give at each price.
/// </summary>
/// <param name="Outage">What makes the island.</param>
/// <param name="Prices">Per MWh, rising.</param>
/// <param name="Supply">Net MW, by period and then by price.</param>
/// <param name="Share">The part of that which falls to this store.</param>
internal sealed record IslandOutlook(Outage Outage, double[] Prices, double[] Supply, double Share)
{
    /// <summary>The MW that the store must give for the price to stay at or below one of the prices.</summary>
    public double NeedAt(int period, int price) => -Share * Supply[(period * Prices.Length) + price];
}
