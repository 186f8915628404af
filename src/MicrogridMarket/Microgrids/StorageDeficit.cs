using MicrogridMarket.Assets;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Microgrids;

/// <summary>The default of <see cref="MarketRules.StorageDeficitPrice"/>.</summary>
internal static class StorageDeficit
{
    // A store's target gives way at this share of the cost of what it must never cause.
    private const double PriceShare = 0.9;

    /// <summary>Per MWh, for some microgrids that trade together.</summary>
    public static double DefaultPrice(MarketRules rules, params IEnumerable<Microgrid> microgrids)
    {
        IEnumerable<Microgrid> With(InputRole role) =>
            microgrids.Where(microgrid => microgrid.Assets.Any(asset => asset.Input?.Role == role));
        var needsReserve = rules.ReserveRequirement.Highest > 0;
        var costs = With(InputRole.Load)
            .Select(microgrid => microgrid.LowestSheddingCost(rules))
            .Concat(With(InputRole.Heat).Select(microgrid => microgrid.LostHeatCost(rules)))
            .Concat(microgrids.SelectMany(microgrid => microgrid.Assets, (_, asset) => asset.LostLoadValue ?? 0))
            .Append(needsReserve ? rules.ReserveShortagePrice : 0)
            .Append(rules.PriceCap);
        return PriceShare * costs.Where(cost => cost > 0).Min();
    }

    /// <summary>The scenario's price. With no local trade it may have none, since each microgrid has its own.</summary>
    public static double PriceFor(MarketRules rules, Microgrid microgrid) =>
        rules.StorageDeficitPrice ?? DefaultPrice(rules, microgrid);
}
