using System.Text.Json.Nodes;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Tests.Predispatch;

public class PredispatchTests
{
    private static readonly JsonObject Expected = JsonNode
        .Parse(File.ReadAllText(Paths.Fixture("market/expected.json")))
        .AsObject();

    public static TheoryData<string> Cases => [.. Expected.Select(entry => entry.Key)];

    [Theory]
    [MemberData(nameof(Cases))]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task The_optimum_is_the_known_one_and_the_market_comes_close(string file)
    {
        var scenario = Given.File(Paths.Fixture($"market/{file}"));
        var known = (double)Expected[file]["optimum_cost"];
        Assert.Equal(known, JointOptimum.Find(scenario, 0).Cost, 2e-4 * known);
        await AssertClose(new NameOrder(scenario).Sorted, known, 0.002);
    }

    [Theory]
    [InlineData("congested-30.json", 2, 1)]
    [InlineData("congested-30.json", 5, 2)]
    [InlineData("congested-30.json", 12, 3)]
    [InlineData("island-20.json", 3, 4)]
    [InlineData("island-20.json", 11, 5)]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task So_it_does_for_other_mixes_of_microgrids(string file, int count, int seed)
    {
        var all = Given.File(Paths.Fixture($"market/{file}"), "solver.gap=1e-3");
        var random = new Random(seed);
        var scenario = all with
        {
            Microgrids = [.. all.Microgrids.OrderBy(_ => random.Next()).Take(count)],
            Grid = all.Grid is null ? null : all.Grid with { ImportLimit = 0.15 * count, ExportLimit = 0.1 * count },
            Market = all.Market with { ReserveRequirement = all.Grid is null ? 0 : 0.02 * count },
        };
        var optimum = JointOptimum.Find(scenario, 0);
        await AssertClose(
            scenario with
            {
                Solver = new SolverSettings(),
            },
            optimum.Cost * (1 - optimum.Gap),
            count < 10 ? 0.02 : 0.01
        );
    }

    [Fact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_fleet_that_is_aggregated_in_groups_and_keeps_no_solvers_comes_as_close()
    {
        // Eight copies of a case on eight times the feeder can do at least as well as eight times its optimum.
        var one = Given.File(Paths.Fixture("market/congested-30.json"));
        var eight = (
            one with
            {
                Microgrids = [.. one.Microgrids.Select(microgrid => microgrid with { Count = 8 })],
                Grid = one.Grid with
                {
                    ImportLimit = 8 * one.Grid.ImportLimit[0],
                    ExportLimit = 8 * one.Grid.ExportLimit[0],
                },
                Market = one.Market with { ReserveRequirement = 8 * one.Market.ReserveRequirement[0] },
            }
        ).Expanded();
        var result = await eight.Run(await eight.Planned(fleet: 10_000), new Batch(0, 1, 0));
        Assert.InRange(
            result.System[0].Cost / (8 * (double)Expected["congested-30.json"]["optimum_cost"]),
            0.995,
            1.005
        );
    }

    [Fact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task Twenty_identical_microgrids_come_within_four_percent()
    {
        var island = Given.File(Paths.Fixture("market/island-20.json"));
        var scenario = (island with { Microgrids = [island.Microgrids[0] with { Count = 20 }] }).Expanded();
        var optimum = JointOptimum.Find(scenario with { Solver = new SolverSettings { Gap = 5e-3 } }, 0);
        await AssertClose(scenario, optimum.Cost * (1 - optimum.Gap), 0.04);
    }

    [Fact]
    public async Task Without_it_load_is_shed_behind_a_weak_feeder()
    {
        var path = Paths.InRepository("scenarios/congested-feeder");
        Assert.Equal(0, (await Given.File(path).Run()).System[0].UnservedEnergy);
        Assert.True(
            (await Given.File(path, "market.predispatch=false", "market.commitment=planned").Run())
                .System[0]
                .UnservedEnergy > 1
        );
    }

    [Fact]
    public async Task It_stops_at_once_when_nothing_couples_the_microgrids()
    {
        var scenario = Given.File(
            Paths.Fixture("market/congested-3.json"),
            "grid.import_limit=50",
            "grid.export_limit=50",
            "grid.import_fee=0",
            "market.reserve_requirement=0"
        );
        var day = (await scenario.Planned()).Predispatch[0];
        Assert.Equal(0, day.Rounds);
        Assert.Equal(scenario.Grid.DayAheadPrice.Forecast.Values, day.Prices.Energy);
    }

    [Fact]
    public async Task Out_of_rounds_it_says_so_and_its_positions_still_fit_the_feeder()
    {
        var day = (
            await Given.File(Paths.Fixture("market/congested-10.json"), "market.predispatch_rounds=3").Planned()
        ).Predispatch[0];
        Assert.False(day.HasConverged);
        Assert.True(day.Gap > 0.002);
        Assert.All(day.GridImport, import => Assert.InRange(import, -1 - 1e-6, 1.8 + 1e-6));
    }

    [Fact]
    public async Task Prices_that_must_all_move_far_together_do_not_creep_there()
    {
        // On this island, stores tie the periods' prices to each other. Creeping takes over 200 rounds.
        var day = (await Given.File(Paths.Fixture("operation/island-1.json"), "version=1").Planned()).Predispatch[0];
        Assert.True(day.HasConverged);
        Assert.InRange(day.Rounds, 1, 170);
    }

    [Fact]
    public void The_optimum_knows_its_run_in_advance()
    {
        // Knowing that real time pays 100 where 10 was forecast, the unit starts: 30 + 2 × 50 - (2 - 1.5) × 100.
        var scenario = Given.Lone(
            "10",
            "{type: load, name: d, power: {forecast: 1, actual: 1.5}}, {type: "
                + "generator, name: g, max_power: 2, cost: 50, start_up_cost: 30}",
            "grid.real_time_price={forecast: 10, actual: 100}"
        );
        Assert.Equal(80, JointOptimum.Find(scenario, 0).Cost, 1e-9);
    }

    [Fact]
    public void The_optimum_spills_a_little_before_it_sheds_a_lot() =>
        Assert.Equal(
            20,
            JointOptimum
                .Find(
                    Given.Lone(
                        "0",
                        "{type: load, name: d, power: 0.45}, {type: "
                            + "generator, name: g, min_power: 0.5, max_power: 1, cost: 40}",
                        "grid=null"
                    ),
                    0
                )
                .Cost,
            1e-9
        );

    private static async Task AssertClose(Scenario scenario, double optimum, double excess)
    {
        var run = (await scenario.Run()).System[0];
        Assert.Equal(0, run.UnservedEnergy);
        Assert.InRange(run.Cost / optimum - 1, -0.002, excess);
    }
}
