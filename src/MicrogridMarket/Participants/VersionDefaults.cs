using MicrogridMarket.Assets;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Participants;

/// <summary>Fills in the keys whose defaults depend on the scenario's version, or on all its microgrids.</summary>
internal static class VersionDefaults
{
    private const double LookAheadHours = 24;

    // A store's target gives way at this share of the cost of what it must never cause.
    private const double DeficitPriceShare = 0.9;

    /// <summary>A key that is left empty has its default of version 1.</summary>
    public static Scenario Apply(Scenario scenario)
    {
        if (scenario.Version >= 2)
        {
            scenario = scenario with
            {
                Market = scenario.Market with
                {
                    Commitment = scenario.Market.Commitment ?? Commitment.Responsive,
                    LookAheadHours = scenario.Market.LookAheadHours ?? LookAheadHours,
                },
                Microgrids = [.. scenario.Microgrids.Select(WithStudyCycles)],
            };
        }

        var needsDeficitPrice =
            scenario.Market.StorageDeficitPrice is null && scenario.Microgrids.Any(each => each.CarriesEnergyOver);
        return needsDeficitPrice
            ? scenario with
            {
                Market = scenario.Market with { StorageDeficitPrice = DeficitPrice(scenario) },
            }
            : scenario;
    }

    private static Participant WithStudyCycles(Participant microgrid) =>
        microgrid with
        {
            Assets =
            [
                .. microgrid.Assets.Select(asset =>
                    asset is IStore { Cycle: null } store ? store.With(Cycle.Study) : asset
                ),
            ],
        };

    private static double DeficitPrice(Scenario scenario)
    {
        var rules = scenario.Market;
        IEnumerable<Participant> With(InputRole role) =>
            scenario.Microgrids.Where(microgrid => microgrid.Assets.Any(asset => asset.Input?.Role == role));

        var needsReserve = rules.ReserveRequirement.Values.Any(requirement => requirement > 0);
        var costs = With(InputRole.Load)
            .Select(microgrid => microgrid.LowestSheddingCost(rules))
            .Concat(With(InputRole.Heat).Select(microgrid => microgrid.LostHeatCost(rules)))
            .Append(needsReserve ? rules.ReserveShortagePrice : 0)
            .Append(rules.PriceCap);
        return DeficitPriceShare * costs.Where(cost => cost > 0).Min();
    }
}
