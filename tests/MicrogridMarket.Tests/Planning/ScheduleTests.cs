using System.Text.Json.Nodes;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Planning;

public class ScheduleTests
{
    private const string Load = "{type: load, name: d, power: 1}";

    private static readonly JsonObject Expected = JsonNode
        .Parse(File.ReadAllText(Paths.Fixture("schedule/expected.json")))
        .AsObject();

    public static TheoryData<string> Cases => [.. Expected.Select(entry => entry.Key)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Profits_are_those_confirmed_with_PyPSA(string file)
    {
        var plan = Given.File(Paths.Fixture($"schedule/{file}"), "solver.gap=1e-9").Scheduled();
        Assert.Equal((double)Expected[file]["profit"], plan.Profit(), 5e-5);
        Assert.InRange(plan.Days[0].Gap, 0, 1e-9);
    }

    [Fact]
    public void Quadratic_costs_share_a_load_at_equal_marginal_cost()
    {
        // 10 + 2a = 12 + 4b and a + b = 10 give a = 7 and b = 3, at a cost of 70 + 49 + 36 + 18.
        var plan = Given
            .Lone(
                "0",
                "{type: load, name: d, power: 10}, {type: generator, name: "
                    + "a, max_power: 20, cost: {linear: 10, quadratic: 1}}, {type: "
                    + "generator, name: b, max_power: 20, cost: {linear: 12, quadratic: 2}}",
                "grid=null"
            )
            .Scheduled();
        Near.Equal([7, 3], [plan.Assets[1].Power[0], plan.Assets[2].Power[0]], 1e-4);
        Assert.Equal(-173, plan.Profit(), 1e-7);
    }

    [Fact]
    public void A_battery_holds_reserve_only_for_energy_that_it_has()
    {
        // 0.4 MWh above the minimum give 0.2 MW for an hour at 50 % efficiency.
        var battery =
            "{type: battery, name: b, capacity: 2, min_energy: 0.1, initial_energy: "
            + "0.5, max_charge: 1, max_discharge: 1, discharge_efficiency: 0.5, max_reserve: 1}";
        Assert.Equal(2, Given.Lone("50", battery, "grid.reserve_price=10").Scheduled().Profit(), 1e-9);
    }

    [Fact]
    public void Curtailment_costs_keep_wind_running_at_a_mildly_negative_price()
    {
        var plan = Given
            .Lone("-10, -40", "{type: wind, name: w, capacity: 2, availability: 0.5, cost: 5, curtailment_cost: 30}")
            .Scheduled();
        Near.Equal([1, 0], plan.Energy);
        Assert.Equal(-15 - 30, plan.Profit(), 1e-9);
    }

    [Fact]
    public void Minimum_up_time_carries_over_midnight()
    {
        var prices = string.Join(",", Enumerable.Range(0, 28).Select(t => t == 23 ? 100 : 10));
        var plan = Given
            .Lone(prices, "{type: generator, name: g, min_power: 1, max_power: 1, cost: 20, min_up_hours: 2.5}")
            .Scheduled();
        Assert.Equal([23, 24, 25], Enumerable.Range(0, 28).Where(t => plan.Assets[0].On[t]));
    }

    [Fact]
    public void The_least_emission_counts_imports_and_sheds_no_load()
    {
        var scenario = Given.Lone(
            "10",
            Load + ", {type: generator, name: g, max_power: 0.6, cost: 90, emission: {linear: 100, quadratic: 500}}",
            "grid.emission=400"
        );
        var plan = Schedule.Problem(scenario, scenario.Microgrids[0]).SolveForEmission();

        // The unit's marginal emission 100 + 1000 P meets the grid's 400 at P = 0.3.
        Assert.Equal(30 + 45 + 280, plan.Emission, 1e-5);
        Near.Equal([-0.7], plan.Energy, 1e-4);
    }

    [Fact]
    public void An_emission_cap_moves_output_to_the_cleaner_unit_or_names_the_least_that_is_possible()
    {
        const string Assets =
            Load
            + ", {type: generator, name: dirty, max_power: 1, cost: 20, emission: "
            + "900}, {type: generator, name: clean, max_power: 1, cost: 60, emission: 100}";
        Assert.Equal(
            -40,
            Given.Lone("0", Assets, "grid=null", "microgrids.m.emission_cap=500").Scheduled().Profit(),
            1e-6
        );
        var error = Assert.Throws<InputException>(() =>
            Given.Lone("0", Assets, "grid=null", "microgrids.m.emission_cap=50").Scheduled()
        );
        Assert.Contains("emission_cap is 50 kg, but serving its load emits at least 100 kg", error.Message);
    }

    [Fact]
    public void Where_no_plan_exists_it_names_the_period_and_the_limits()
    {
        var scenario = Given.Lone(
            "10, 10, 10",
            "{type: load, name: d, power: [2, 0.5, 2]}, {type: "
                + "generator, name: g, min_power: 2, max_power: 3, must_run: true}",
            "microgrids.m.connection_limit=1"
        );
        var message = Assert.Throws<InputException>(() => scenario.Scheduled()).Message;
        Assert.All(
            [
                "period 1 (2025-07-01T01:00:00+00:00)",
                "'g' must give 2 MW (must_run, min_power 2)",
                "connection_limit is 1 MW",
                "leaves 0.5 MW",
            ],
            part => Assert.Contains(part, message)
        );
    }

    [Fact]
    public async Task A_search_that_is_cut_short_says_how_far_it_got()
    {
        // Burning a steady surplus in two lossy batteries has countless near-equal patterns.
        static string Battery(string name, double efficiency) =>
            InvariantText.Join(
                $"{{type: battery, name: {name}, capacity: 2, max_charge: 0.83, max_discharge: 0.37, ",
                $"charge_efficiency: {efficiency}}}"
            );
        using var scratch = new Scratch();
        var path = scratch.Write(
            "s.yaml",
            Given.LoneText(string.Join(",", Enumerable.Repeat(-100, 24)), $"{Battery("a", 0.6)}, {Battery("b", 0.8)}")
        );
        var result = await Command.Run(
            "schedule",
            path,
            "--json",
            "--set",
            "solver.node_limit=1",
            "--set",
            "microgrids.m.connection_limit=0.5"
        );
        Assert.True((double)result.Json["gap"] > 1e-6);
        Assert.Contains("a higher solver.node_limit may close it", result.Error);
    }

    [Fact]
    public void A_strategy_can_plan_under_other_beliefs()
    {
        var scenario = Given.Lone(
            "40",
            Load
                + ", {type: generator, name: g, max_power: 3, cost: "
                + "50}, {type: wind, name: w, capacity: 1, availability: 0.8}"
        );
        var plan = Schedule
            .Problem(scenario, scenario.Microgrids[0])
            .Solve(
                new Beliefs
                {
                    PriceShift = _ => 20,
                    LoadScale = _ => 1.5,
                    RenewableScale = _ => 2,
                }
            );
        Near.Equal([3 + 1 - 1.5], plan.Energy);
        Assert.Equal((60 * 2.5) - 150, plan.Profit, 1e-9);
    }
}
