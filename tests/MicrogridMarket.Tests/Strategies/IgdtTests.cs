using System.Text.Json.Nodes;
using MicrogridMarket.Assets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Strategies;

public class IgdtTests
{
    private const string Load = "{type: load, name: d, power: 1}";

    [Theory]
    [InlineData("price")]
    [InlineData("load")]
    [InlineData("renewables")]
    public void Robust_horizons_are_the_known_ones(string source)
    {
        var known = JsonNode.Parse(File.ReadAllText(Paths.Fixture("schedule/expected.json")))["plain.yaml"];
        var day = Plain("robust", 0.03, source).Days[0];
        Assert.Equal((double)known["robust_horizon_at_budget_0.03"][source], Horizon(day, source), 2e-4);
        Assert.Equal((double)known["profit"], day.Amounts["base_profit"], 1e-3);
    }

    [Theory]
    [InlineData("robust", "price", 0.1)]
    [InlineData("robust", "load", 0.4)]
    [InlineData("robust", "load, price", 0.4)]
    [InlineData("opportunistic", "price", 0.1)]
    [InlineData("opportunistic", "load", 0.283)]
    [InlineData("opportunistic", "load, price, renewables", 0.2)]
    public void The_profit_is_the_target_and_the_plan_keeps_its_limits(string attitude, string sources, double budget)
    {
        var plan = Plain(attitude, budget, sources, ", front_points: 3");
        var target = 853.8711 * (attitude == "robust" ? 1 - budget : 1 + budget);
        Assert.InRange(plan.Profit(), target - 1e-3, target + 0.05);
        Assert.Equal(0.1, plan.Assets[3].StateOfCharge[^1], 1e-9);
        Assert.All(plan.Energy.Zip(plan.Reserve), each => Assert.InRange(each.First, -0.8, 0.8 - each.Second + 1e-9));
    }

    [Theory]
    [InlineData("robust", "price")]
    [InlineData("robust", "load")]
    [InlineData("opportunistic", "price")]
    [InlineData("opportunistic", "renewables")]
    public void The_horizon_is_0_with_no_budget_and_never_falls_as_the_budget_grows(string attitude, string source)
    {
        var curve = Plain(attitude, 0, source, ", curve: [0, 0.01, 0.03, 0.1, 0.3]")
            .Days[0]
            .Diagnostics["curve"]
            .AsArray()
            .Select(point => (double)point["horizons"][source])
            .ToList();
        Assert.Equal(0, curve[0], 1e-6);
        Assert.True(curve[1] > 0);
        Assert.Equal(curve.Order(), curve);
    }

    [Fact]
    public void Rezaeis_two_hour_case_gives_the_corrected_horizon_and_a_full_budget_leaves_no_profit()
    {
        // It imports 0.4 MW at 100 and exports 0.1 MW at 200, and earns 120 - 40 + 20 - 60 = 40. Prices cost it 60 h.
        static PlanTotals Day(string budget) =>
            Lone(
                "100, 200",
                "{type: load, name: d, power: [0.5, 0.3]}, {type: wind, name: "
                    + "w, capacity: 1, availability: [0.1, 0.4]}, {type: generator, name: "
                    + "g, max_power: 0, must_run: true, cost: {constant: 30}}",
                $"budget: {budget}",
                "microgrids.m.retail_price=150"
            );
        Assert.Equal(0.266667, Horizon(Day("0.4"), "price"), 1e-6);
        Assert.Equal(0, Day("1").Profit, 1e-9);
    }

    [Fact]
    public void Rezaeis_corrections_to_the_balance_the_store_and_the_minimum_down_time_hold()
    {
        // Generation 300 and load 500, of which 40 respond and 10 are shed, leave an exchange of -150.
        var balance = Given
            .Lone(
                "50",
                "{type: load, name: d, power: 500}, {type: generator, name: g, max_power: "
                    + "300}, {type: generator, name: response, max_power: 40, cost: 20}",
                "grid.import_limit=150"
            )
            .Scheduled();
        Near.Equal([-150, 10], [balance.Energy[0], balance.Unserved[0]]);
        var store = Given
            .Lone(
                "0, 99",
                "{type: battery, name: b, capacity: 9, initial_energy: 0, max_charge: "
                    + "1, max_discharge: 9, charge_efficiency: 0.95, discharge_efficiency: 0.95}"
            )
            .Scheduled();
        Near.Equal([-1, 0.9025], store.Energy);
        bool Switches(string price, int hours) =>
            Given
                .Lone(
                    price,
                    $"{{type: generator, name: g, min_power: 1, max_power: "
                        + $"1, min_down_hours: 2, initial_hours: {hours}}}"
                )
                .Scheduled()
                .Assets[0]
                .On[0]
            != hours > 0;
        Assert.Equal([false, true, true], [Switches("9", -1), Switches("9", -3), Switches("-9", 1)]);
    }

    [Fact]
    public void A_joint_horizon_exceeds_neither_single_one_and_the_compromise_is_the_middle_of_a_straight_front()
    {
        // It buys 1 - 0.5 MW at 100 and sells it on at 80, so the base is 30. Load costs 20 h, and wind 50 h.
        var day = Lone(
            "100",
            Load + ", {type: wind, name: w, capacity: 1, availability: 0.5}",
            "budget: 0.2, uncertain: [load, renewables], front_points: 5",
            "microgrids.m.retail_price=80"
        );
        var front = day.Diagnostics["front"].AsArray();
        Near.Equal([0, 0.075, 0.15, 0.225, 0.3], front.Select(point => (double)point["load"]), 1e-4);
        Near.Equal([0.12, 0.09, 0.06, 0.03, 0], front.Select(point => (double)point["renewables"]), 1e-4);
        Near.Equal([0.15, 0.06], [Horizon(day, "load"), Horizon(day, "renewables")], 1e-4);
    }

    [Theory]
    [InlineData("50", "budget: 0.2", "price", 0.2, -60)]
    [InlineData("-50", "budget: 0.2", "price", 0.2, 40)]
    [InlineData("50", "budget: 0.2, attitude: opportunistic", "price", 0.2, -40)]
    [InlineData("50, -50", "budget: 0.2", "price", 0, 0)]
    [InlineData("0", "budget: 0", "price", 1, 0)]
    [InlineData("0", "budget: 0, uncertain: load", "load", 1, 0)]
    [InlineData("50, -30", "budget: 0.5, uncertain: load", "load", 0.125, -30)]
    [InlineData("50, -30", "budget: 0.5, uncertain: load, attitude: opportunistic", "load", 0.125, -10)]
    public void Losses_negative_prices_and_load_that_helps_in_one_period_are_handled(
        string prices,
        string keys,
        string source,
        double horizon,
        double profit
    )
    {
        var day = Lone(prices, Load, keys);
        Assert.Equal(horizon, Horizon(day, source), 1e-4);
        Assert.Equal(profit, day.Profit, 0.01);
    }

    [Fact]
    public void Favourable_prices_can_turn_a_buyer_into_a_seller()
    {
        // As a buyer of 1 MW it needs -50 + 50 h = 0. Selling 2 MW from a unit at 60, it needs 100 (1 + h) - 180 = 0.
        var day = Lone(
            "50",
            Load + ", {type: generator, name: g, max_power: 3, cost: 60}",
            "budget: 1, attitude: opportunistic"
        );
        Assert.Equal(0.8, Horizon(day, "price"), 1e-6);
    }

    [Fact]
    public async Task A_target_out_of_reach_is_said_to_be_so_with_the_most_that_a_horizon_of_1_reaches()
    {
        using var scratch = new Scratch();
        var path = scratch.Write(
            "s.yaml",
            Given.LoneText("50", "{type: wind, name: w, capacity: 1, availability: 0.8}")
        );
        var result = await Command.Run(
            "schedule",
            path,
            "--json",
            "--set",
            "microgrids.m.strategy={type: igdt, attitude: opportunistic, budget: 0.5, uncertain: [renewables]}"
        );
        Assert.Equal(
            (40, 50, 1, false),
            (
                (double)result.Json["base_profit"],
                (double)result.Json["profit"],
                (double)result.Json["horizons"]["renewables"],
                (bool)result.Json["target_reached"]
            )
        );
        Assert.Contains("no horizon up to 1 reaches the target profit of 60.00", result.Error);
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("negative-prices")]
    [InlineData("spiky-prices")]
    public void No_price_path_inside_the_envelope_takes_a_robust_plan_below_its_promise(string name)
    {
        var scenario = Given.File(
            Paths.Fixture($"schedule/{name}.yaml"),
            "microgrids.mg001.strategy={type: igdt, budget: 0.1}"
        );
        var plan = scenario.Scheduled();
        var random = new Random(1);
        var horizon = Horizon(plan.Days[0], "price");
        var prices = scenario.Grid.DayAheadPrice.Forecast;

        // The rest of the profit, from the plan's dispatch and the scenario's keys alone.
        var rest =
            (120 * -plan.Assets[0].Power.Sum())
            - (3 * plan.Assets[3].Power.Sum(Math.Abs))
            - scenario
                .Microgrids[0]
                .Assets.Zip(plan.Assets)
                .Sum(each =>
                    each.First is not Generator unit
                        ? 0
                        : each
                            .Second.On.Select(
                                (on, t) =>
                                    (
                                        on
                                            ? unit.Cost.Constant
                                                + (unit.Cost.Linear * each.Second.Power[t])
                                                + (unit.ReserveCost * each.Second.Reserve[t])
                                            : 0
                                    )
                                    + (
                                        on == (t > 0 && each.Second.On[t - 1]) ? 0
                                        : on ? unit.StartUpCost
                                        : unit.ShutDownCost
                                    )
                            )
                            .Sum()
                );
        double Profit(Func<int, double> energyMove, Func<double> reserveMove) =>
            rest
            + Enumerable
                .Range(0, 24)
                .Sum(t =>
                    (plan.Energy[t] * (prices[t] + (horizon * Math.Abs(prices[t]) * energyMove(t))))
                    + (plan.Reserve[t] * 8 * (1 + (horizon * reserveMove())))
                );
        double Move(int path) => path % 2 == 0 ? (2 * random.NextDouble()) - 1 : (2 * random.Next(2)) - 1;

        Assert.True(horizon > 0.05);
        Assert.Equal(plan.Profit(), Profit(t => -Math.Sign(plan.Energy[t]), () => -1), 1e-6);
        Assert.All(Enumerable.Range(0, 10_000), path =>
            Assert.True(Profit(_ => Move(path), () => Move(path)) >= plan.Profit() - 1e-6)
        );
    }

    private static Plan Plain(string attitude, double budget, string sources, string more = "") =>
        Given
            .File(
                Paths.Fixture("schedule/plain.yaml"),
                "solver.gap=1e-7",
                InvariantText.Join(
                    $"microgrids.mg001.strategy={{type: igdt, attitude: {attitude}, budget: {budget}, ",
                    $"uncertain: [{sources}]{more}}}"
                )
            )
            .Scheduled();

    private static PlanTotals Lone(string prices, string assets, string keys, params string[] overrides) =>
        Given.Lone(prices, assets, [$"microgrids.m.strategy={{type: igdt, {keys}}}", .. overrides]).Scheduled().Days[0];

    private static double Horizon(PlanTotals day, string source) => (double)day.Diagnostics["horizons"][source];
}
