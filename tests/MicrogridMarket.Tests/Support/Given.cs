using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Tests.Support;

/// <summary>Short ways to state a scenario.</summary>
internal static class Given
{
    public const string Start = "start: 2025-07-01T00:00:00+00:00";

    public static Scenario Yaml(string text, params string[] overrides) =>
        ScenarioReader.Parse(text, "test.yaml", overrides).Scenario;

    public static Scenario File(string path, params string[] overrides) =>
        ScenarioReader.Load(path, overrides).Scenario;

    /// <summary>One microgrid named m, with an hour for each price, solved exactly.</summary>
    public static string LoneText(string prices, string assets) =>
        $$"""
            time: { {{Start}}, periods: {{prices.Count(c => c == ',') + 1}} }
            grid: {day_ahead_price: [{{prices}}]}
            solver: {gap: 0}
            microgrids: [{name: m, assets: [{{assets}}]}]
            """;

    public static Scenario Lone(string prices, string assets, params string[] overrides) =>
        Yaml(LoneText(prices, assets), overrides);

    /// <summary>What <c>schedule --all-days</c> finds.</summary>
    public static Plan Scheduled(this Scenario scenario, int microgrid = 0) =>
        Schedule.Make(
            scenario,
            scenario.Microgrids[microgrid],
            scenario.Timeline.Days.Count,
            scenario.Microgrids[microgrid].Strategy.Plan
        );

    /// <summary>
    /// For a property that any feasible plan must have, where proving a plan the best would only cost time.
    /// </summary>
    public static Scenario RoughlySolved(this Scenario scenario) =>
        scenario with
        {
            Solver = scenario.Solver with { Gap = 1e-3, NodeLimit = 5 },
        };

    /// <summary>Set MGMARKET_SEEDS=20 to try twenty times as many.</summary>
    public static TheoryData<int> Seeds(int count) =>
        [
            .. Enumerable.Range(
                0,
                count * (int.TryParse(Environment.GetEnvironmentVariable("MGMARKET_SEEDS"), out var times) ? times : 1)
            ),
        ];
}

internal static class Near
{
    public static void Equal(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-6) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
