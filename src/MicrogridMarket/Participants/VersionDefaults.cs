using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;

namespace MicrogridMarket.Participants;

/// <summary>Fills in the keys whose defaults depend on the scenario's version, or on all its microgrids.</summary>
internal static class VersionDefaults
{
    private const double LookAheadHours = 24;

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
            scenario.Market is { StorageDeficitPrice: null, HasLocalTrade: true }
            && scenario.Microgrids.Any(each => each.CarriesEnergyOver);
        return needsDeficitPrice
            ? scenario with
            {
                Market = scenario.Market with
                {
                    StorageDeficitPrice = StorageDeficit.DefaultPrice(scenario.Market, scenario.Microgrids),
                },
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
}
