using MicrogridMarket.Evaluation;
using MicrogridMarket.Pareto;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Tests.Tradeoffs;

public class ParetoTests
{
    // 1 MW from three sources at (cost, kg) = (10, 900), (20, 300) and (60, 0). The front joins those corners.
    private static readonly string Three = Given
        .LoneText(
            "60",
            "{type: load, name: d, power: 1}, {type: generator, name: coal, max_power: 1, cost: 10, emission: 900},"
                + "{type: generator, name: gas, max_power: 1, cost: 20, emission: 300}"
        )
        .Replace("grid: {", "grid: {export_limit: 0, ", StringComparison.Ordinal);

    public static TheoryData<int> Seeds => Given.Seeds(40);

    [Theory]
    [InlineData("epsilon", 4, new double[] { 10, 900, 15, 600, 20, 300, 60, 0 }, 2)]
    [InlineData("weighted", 9, new double[] { 10, 900, 20, 300, 60, 0 }, 1)]
    [InlineData("nbi", 3, new double[] { 10, 900, 420.0 / 17, 4500.0 / 17, 60, 0 }, 1)]
    public async Task Exact_methods_give_the_front_worked_by_hand(
        string method,
        int points,
        double[] expected,
        int compromise
    )
    {
        // The middle normal meets the last edge where (cost - 10) / 50 = (60 - cost) / 120.
        using var scratch = new Scratch();
        var front = (
            await Command.Run(
                "pareto",
                scratch.Write("s.yaml", Three),
                "--method",
                method,
                "--points",
                $"{points}",
                "--json"
            )
        ).Json;
        Near.Equal(
            expected,
            front["points"].AsArray().SelectMany(point => new[] { (double)point["cost"], (double)point["emission"] }),
            1e-4
        );
        Assert.Equal(compromise, (int)front["compromise"]);
    }

    [Fact]
    public void The_two_rules_can_choose_different_compromises()
    {
        double[][] merits =
        [
            [1, 0],
            [0.95, 0.5],
            [0.6, 0.6],
            [0, 1],
        ];
        Assert.Equal((2, 1), (Fronts.FuzzyCompromise(merits), Fronts.FuzzyCompromise(merits, CompromiseRule.Sum)));
    }

    [Fact]
    public void The_hypervolume_is_the_area_under_the_steps()
    {
        var scenario = Given.Yaml(Three);
        var study = ParetoStudy.Run(scenario, scenario.Microgrids[0], new(ParetoMethod.Weighted, 9));
        Assert.Equal((1.1 * 0.1) + (0.9 * 2 / 3) + (0.1 / 3), study.Hypervolume(study.Points).Value, 1e-6);
    }

    [Fact]
    public async Task A_microgrid_bids_its_compromise_and_keeps_its_cap()
    {
        var scenario = Given.Yaml(Three, "microgrids.m.strategy={type: compromise, points: 4}");
        Assert.Equal(300, (await scenario.Run()).Microgrids[0].Accounts[0].Emission, 1e-3);
        var capped = Given.Yaml(Three, "microgrids.m.emission_cap=150");
        Assert.All(Enum.GetValues<ParetoMethod>(), method =>
            Assert.InRange(
                ParetoStudy.Run(capped, capped.Microgrids[0], new(method, 3) { Generations = 30 }).Points[0].Emission,
                100,
                150 + 1e-5
            )
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void On_any_microgrid_the_solver_and_the_appraiser_agree_and_no_search_beats_the_solver(int seed)
    {
        var scenario = new RandomScenario(seed).Coupled(1, withRequirement: false);
        var microgrid = scenario.Microgrids[0];
        ParetoStudy study;
        try
        {
            study = ParetoStudy.Run(scenario, microgrid, new((ParetoMethod)(seed % 3), 4));
        }
        catch (InputException error) when (error.Message.Contains("has no plan", StringComparison.Ordinal))
        {
            return;
        }

        Assert.All(study.Points, point => Assert.Empty(point.Schedule.BrokenLimits));
        Assert.All(study.Points.Zip(study.Points.Skip(1)), pair =>
            Assert.True(pair.First.Cost < pair.Second.Cost && pair.First.Emission > pair.Second.Emission)
        );
        Near.Equal(
            [study.Points[0].Cost, .. study.Points.Select(point => point.Emission)],
            [study.Points[0].Schedule.Objective, .. study.Points.Select(point => point.Schedule.Account.Emission)],
            1e-3
        );

        // Whatever a search could report passes the checker, and costs no less than the proven least.
        var space = new SearchSpace(
            new ScheduleEvaluator(scenario, microgrid),
            seed,
            (double.MaxValue, double.MaxValue)
        );
        var least = study.Points[0].Cost - (study.Points[0].Gap * Math.Abs(study.Points[0].Cost)) - 1e-3;
        Assert.All(
            (seed % 2 == 0 ? Nsga2.Run(space, 12, 12) : Spea2.Run(space, 12, 12)).Where(each => each.Violation == 0),
            each => Assert.True(space.Confirm(each).Objective >= least)
        );
    }

    [Fact]
    public async Task A_search_depends_on_its_seed_alone()
    {
        async Task<string> Search(string seed) =>
            (
                await Command.Run(
                    "pareto",
                    Paths.InRepository("papers/kumar2023/six-units.yaml"),
                    "--method",
                    "spea2",
                    "--generations",
                    "10",
                    "--seed",
                    seed,
                    "--json"
                )
            ).Json.ToJsonString();
        Assert.Equal(await Search("1"), await Search("1"));
        Assert.NotEqual(await Search("1"), await Search("2"));
    }

    [Fact]
    public async Task A_points_schedule_is_written_and_prices_to_that_point()
    {
        using var scratch = new Scratch();
        string[] hub = [Paths.InRepository("scenarios/energy-hub"), "--microgrid", "hospital", "--json"];
        var point = (await Command.Run(["pareto", .. hub, "--points", "3", "--out", scratch["out"]])).Json["points"][1];
        var priced = (
            await Command.Run(["schedule", .. hub, "--evaluate", scratch["out/schedules.csv"], "--where", "point=1"])
        ).Json;
        Near.Equal(
            [(double)point["cost"], (double)point["emission"]],
            [(double)priced["cost"], (double)priced["emission"]],
            1e-4
        );
        Assert.Empty(priced["broken_limits"].AsArray());
    }

    [Fact]
    public async Task After_predispatch_a_front_counts_on_no_supply_that_nobody_planned()
    {
        // The house must supply the town's 1 MW, so its front runs from 900 kg of coal to 300 of gas, and not to 0.
        var island = $$"""
            time: { {{Given.Start}}, periods: 1 }
            microgrids:
              - {name: house, assets: [{type: generator, name: coal, max_power: 1, cost: 10, emission: 900},
                  {type: generator, name: gas, max_power: 1, cost: 20, emission: 300}]}
              - {name: town, assets: [{type: load, name: d, power: 1}]}
            """;
        var plan = (
            await Given.Yaml(island, "microgrids.house.strategy={type: compromise, points: 3}").Planned()
        ).Plans[0];
        Near.Equal([1, 600], [plan.Energy[0], plan.Days[0].Emission], 1e-3);
    }

    [Theory]
    [InlineData("epsilon")]
    [InlineData("nbi")]
    public async Task Where_one_period_must_break_a_rule_no_point_breaks_it_in_another(string method)
    {
        // Headroom of 1.5 MW: the second hour lacks 1 whatever is done. In the first, coal must stay on for it, at 100
        // kg.
        var scenario = Given.Lone(
            "60, 60",
            "{type: load, name: d, power: 1}, {type: generator, name: "
                + "coal, min_power: 0.1, max_power: 2, cost: 10, emission: 1000}",
            "grid.export_limit=0",
            "microgrids.m.headroom={power: [0.5, 2.9]}",
            $"microgrids.m.strategy={{type: compromise, points: 3, method: {method}}}"
        );
        var points = (await scenario.Planned()).Plans[0].Days[0].Diagnostics["points"].AsArray();
        Near.Equal([1100, 650, 200], points.Select(point => (double)point["emission"]), 0.1);
    }
}
