using System.Text.Json.Nodes;
using MicrogridMarket.Bidding;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Reports;
using MicrogridMarket.Planning;
using MicrogridMarket.Strategies;

namespace MicrogridMarket.Tests.Cluster;

public class ExtensionTests
{
    [Fact]
    public async Task The_sample_runs_its_own_strategy_and_bidding_rule_on_the_grains()
    {
        using var scratch = new Scratch();
        var sample = await Command.Spawn(["samples/CustomBidding", scratch["out"]], "CustomBidding");
        Assert.True(sample.Code == 0, sample.Error);
        var bids = Csv.Read(scratch["out"], "bids.csv")
            .Where(row => row["period"] == "0/0/day_ahead")
            .ToDictionary(row => row["participant"]);
        Assert.Equal(80 - 2, bids["engine-house"].Number("price"));
        Assert.Equal(2 * 0.4 * 0.75, bids["wind-farm"].Number("quantity"), 1e-9);
        Assert.Contains("\"trust\": 0.75", File.ReadAllText(scratch["out/scenario.json"]));
    }

    [SkippableFact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_node_with_ones_own_catalog_serves_a_study_that_needs_it()
    {
        using var cluster = await RealCluster.Start();
        using var stop = new CancellationTokenSource();
        var catalog = Catalog.Default.WithStrategy<TwiceThePrice>("twice");
        var node = ClusterNode.RunAsync(cluster.File, catalog, stop.Token);
        await cluster.UntilStatus(all => all.Count == 1);

        // At twice the forecast of 30, a unit that costs 40 plans to earn 20.
        var scenario = cluster.Scratch.Write(
            "s.yaml",
            Given.LoneText("30", "{type: generator, name: g, max_power: 1, cost: 40}")
        );
        var summary = await Study.RunAsync(
            scenario,
            cluster.Scratch["out"],
            new()
            {
                Catalog = catalog,
                ClusterFile = cluster.File,
                Overrides = ["microgrids.m.strategy=twice"],
            }
        );
        Assert.Equal(20, (double)JsonNode.Parse(summary)["microgrids"][0]["planned_profit"], 1e-6);
        await stop.CancelAsync();
        await node;
    }

    [Fact]
    public void A_name_or_a_type_can_be_registered_only_once() =>
        Assert.Throws<ArgumentException>(() => Catalog.Default.WithBiddingRule<MarkupBidding>("again"));

    internal sealed record TwiceThePrice : Strategy
    {
        public override DayPlan Plan(PlanningProblem problem) =>
            problem.Solve(new Beliefs { PriceShift = t => problem.PriceForecast[t] });
    }
}
