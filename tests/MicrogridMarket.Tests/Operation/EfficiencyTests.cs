using System.Text.Json.Nodes;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Tests.Operation;

/// <summary>The expected costs are those of an independent rolling operator in Python, over runs 0 to 9.</summary>
[Trait(Suite.Name, Suite.Slow)]
public class EfficiencyTests
{
    private const int Runs = 10;

    private static readonly JsonNode Expected = JsonNode.Parse(
        File.ReadAllText(Paths.Fixture("operation/expected.json"))
    );

    [Theory]
    [InlineData("island")]
    [InlineData("harbour-town")]
    [InlineData("island-1")]
    [InlineData("feeder-2")]
    [InlineData("lull-3")]
    public async Task The_market_costs_within_3_per_cent_of_the_rolling_operator_and_loses_no_load(string name)
    {
        // The tool works in order of name. Another order may find other prices of the same planned cost.
        var result = await new NameOrder(Study(name)).Sorted.Run(Runs, detailed: 0);

        Assert.InRange(result.System.Average(run => run.Cost) / RollingCost(name), 0.9, 1.03);
        Assert.InRange(result.System.Average(run => run.UnservedEnergy), 0, 0.01);
    }

    [Fact]
    public void The_rolling_operator_comes_within_2_per_cent_of_the_independent_one()
    {
        var scenario = Study("feeder-2");
        var mean = Enumerable.Range(0, Runs).Average(run => RollingOperator.Run(scenario, run).Cost);

        Assert.InRange(mean, (double)Expected["feeder-2"]["hindsight"]["cost"], 1.02 * RollingCost("feeder-2"));
    }

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(24)]
    [InlineData(200)]
    public async Task In_a_month_of_German_prices_a_store_earns_97_per_cent_of_the_optimum(int hours)
    {
        using var scratch = new Scratch();
        var scenario = Given.File(
            scratch.Write(
                "january.yaml",
                $$$"""
                version: 2
                time: {start: 2023-01-01T00:00:00+01:00, zone: Europe/Berlin, days: 31}
                grid: {day_ahead_price: {file: '{{{Paths.Shared(
                    "germany-2023/market.csv"
                )}}}', column: day_ahead_price_eur_per_mwh}}
                microgrids:
                  - name: m
                    assets:
                      - {type: battery, name: s, capacity: {{{hours}}}, max_charge: 1, max_discharge: 1,
                         charge_efficiency: 0.9, discharge_efficiency: 0.9}
                """
            )
        );

        Assert.InRange((await scenario.Run()).Profits(0)[0] / -JointOptimum.Find(scenario, run: 0).Cost, 0.97, 1.001);
    }

    private static double RollingCost(string name) => (double)Expected[name]["rolling"]["cost"];

    private static Scenario Study(string name) =>
        Given.File(Paths.Fixture($"operation/{name}.json"), "version=2", "market.deviation_penalty=0");
}
