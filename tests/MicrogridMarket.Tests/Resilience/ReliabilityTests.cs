using System.Text.Json.Nodes;
using MicrogridMarket.Statistics;
using MicrogridMarket.Studies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Tests.Resilience;

public class ReliabilityTests
{
    [Fact]
    public async Task A_load_with_a_stand_by_unit_has_the_closed_forms_figures()
    {
        var system = (
            await Reliability(
                """
                version: 2
                time: {start: 2026-01-12T00:00:00Z, days: 1}
                grid: {day_ahead_price: 50, outage: {rate: 0.1, repair_hours: 4}}
                monte_carlo: {runs: 4000}
                microgrids:
                  - name: site
                    assets:
                      - {type: load, name: d, power: 0.8}
                      - {type: generator, name: g, max_power: 1, cost: 200, start_up_cost: 10, outage: {rate: 0.2,
                          repair_hours: 10}}
                """
            )
        )["system"];

        // Both are out with the probability 0.02, and both stay out for another hour with 0.75 × 0.9.
        AssertCovers(24 * 0.02, system["lole"]["ci95"]);
        AssertCovers(24 * 0.02 * 0.8, system["eens"]["ci95"]);
        AssertCovers(24 * 0.02, system["saidi"]["ci95"]);
        AssertCovers(0.02 * (1 + (23 * (1 - (0.75 * 0.9)))), system["saifi"]["ci95"]);

        // A unit in service fails within an hour with the probability 0.2 × 0.1 ÷ 0.8.
        AssertCovers(0.8, system["survival"][0]["ci95"]);
        AssertCovers(0.8 * Math.Pow(1 - 0.025, 3), system["survival"][3]["ci95"]);
        Assert.False((bool)system["too_few_runs"]);
    }

    [Fact]
    public async Task Customers_go_by_load_and_few_runs_are_pointed_out()
    {
        var reliability = await Reliability(
            """
            time: {start: 2026-01-12T00:00:00Z, periods: 6, step_minutes: 30}
            grid: {day_ahead_price: 50}
            monte_carlo: {runs: 3}
            microgrids:
              - {name: safe, assets: [{type: load, name: d, power: 3}]}
              - name: weak
                outage: {rate: [0, 1, 1, 0, 1, 0]}
                assets: [{type: load, name: d, power: 1}, {type: solar, name: s, capacity: 1, availability: [0, 0.75,
                    0.5, 0, 1, 0]}]
            """
        );
        double[] Means(JsonNode row) => [.. "lole eens saifi saidi".Split(' ').Select(key => (double)row[key]["mean"])];
        Near.Equal([1, 0.375, 0.5, 0.375], Means(reliability["microgrids"][1]));
        Near.Equal([1, 0.375, 0.5 / 4, 0.375 / 4], Means(reliability["system"]));
        Assert.Equal(0.5, (double)Assert.Single(reliability["microgrids"][1]["survival"].AsArray())["chance"]);
        Assert.True((bool)reliability["system"]["too_few_runs"]);
    }

    [Fact]
    public void The_survival_curve_uses_outages_that_end_early()
    {
        var curve = Survival.Curve([(10, 2), (4, 1), (0, 0)]).ToList();
        Near.Equal([0.8, 0.6], curve.Select(point => point.Chance));

        // With no trial ended early, this is Wilson's interval for 8 of 10.
        Near.Equal([0.4902, 0.9433], [curve[0].Low, curve[0].High], 1e-4);
    }

    private static void AssertCovers(double expected, JsonNode interval) =>
        Assert.InRange(expected, (double)interval[0], (double)interval[1]);

    private static async Task<JsonNode> Reliability(string text)
    {
        await using var executor = new InProcessExecutor(Catalog.Default);
        var summary = await StudyRun.Quiet(executor, Given.Yaml(text)).InMemory(CancellationToken.None);
        return JsonNode.Parse(summary.ToJson().ToJsonString())["reliability"];
    }
}
