using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Planning;

/// <summary>What a microgrid's batteries would meet in an island, at the forecasts.</summary>
/// <param name="WithNeighbours">
/// While the feeder is out: net MW, by period and then at each of <see cref="StudySurvey.Prices"/>. It is empty if the
/// feeder never is.
/// </param>
/// <param name="Alone">The same while its own connection is out.</param>
internal sealed record IslandSupply(double[] WithNeighbours, double[] Alone)
{
    public static IslandSupply None { get; } = new([], []);

    /// <summary>For the whole study. With no word of its neighbours, it counts on its own plant and loads.</summary>
    public static IslandSupply Of(MarketSetup setup, Microgrid microgrid, StudyOutlook? outlook)
    {
        if (!microgrid.Assets.Any(asset => asset is Battery))
        {
            return None;
        }

        var unconnected = microgrid with { ConnectionLimit = null, Outage = null, DemandCharge = null };
        var own = new Lazy<double[]>(() => ByPeriod(StudySurvey.SupplyOf(setup, unconnected), share: 1));
        return new IslandSupply(
            setup.Grid?.Outage is null ? []
                : outlook is null ? own.Value
                : ByPeriod(outlook.Total.Supply, outlook.Share),
            microgrid.Outage is null ? [] : own.Value
        );
    }

    public IslandSupply In(Horizon day, MarketRules rules)
    {
        var prices = StudySurvey.Prices(rules).Length;
        double[] Part(double[] all) => all.Length == 0 ? all : all[(day.First * prices)..(day.End * prices)];
        return new(Part(WithNeighbours), Part(Alone));
    }

    public IslandSupply Then(IslandSupply next) =>
        new([.. WithNeighbours, .. next.WithNeighbours], [.. Alone, .. next.Alone]);

    private static double[] ByPeriod(double[][] byPrice, double share) =>
        [.. Enumerable.Range(0, byPrice[0].Length).SelectMany(_ => byPrice, (t, supply) => share * supply[t])];
}
