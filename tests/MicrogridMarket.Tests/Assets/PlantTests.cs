using System.Globalization;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Assets;

/// <summary>Small cases worked by hand.</summary>
public class PlantTests
{
    private const string Hydro =
        "{type: pumped_hydro, name: h, max_power: 6, max_pump: 2, flow: "
        + "2, pump_flow: 1.5, initial_volume: 10, max_volume: 100}";
    private const string Hub =
        "{type: heat_load, name: warm, power: 1}, {type: chp, name: "
        + "chp, max_power: 2, electric_efficiency: 0.4, heat_efficiency: 0.4},"
        + "{type: boiler, name: boiler, max_heat: 2, efficiency: "
        + "0.8}, {type: heat_pump, name: pump, max_heat: 2, cop: 4}";

    [Fact]
    public void Headroom_keeps_a_unit_below_its_limit_and_counts_no_stopped_unit()
    {
        // Selling at 100 earns 60 a MW on the cheap unit. Holding 1 MW back there costs 60; starting the idle one costs
        // 70.
        var scenario = Given.Lone(
            "100",
            "{type: load, name: d, power: 4}, {type: generator, name: g, max_power: 5, cost: "
                + "40}, {type: generator, name: idle, max_power: 5, cost: {constant: 70, linear: 200}}"
        );
        Plan With(double share) =>
            (
                scenario with
                {
                    Microgrids = [scenario.Microgrids[0] with { Headroom = new Headroom { LoadShare = share } }],
                }
            ).Scheduled();
        Assert.Equal((5 * 60) - 400, With(0).Profit(), 1e-6);
        Assert.Equal((4 * 60) - 400, With(0.25).Profit(), 1e-6);
        Assert.Equal((5 * 60) - 400 - 70, With(0.5).Profit(), 1e-6);
        Assert.Contains("headroom asks for 12 MW", Assert.Throws<InputException>(() => With(3)).Message);
    }

    [Fact]
    public async Task A_study_goes_on_where_a_rule_cannot_be_kept_and_warns()
    {
        var scenario = Given.Lone("10, 100", Hydro, "grid.import_limit=1", "microgrids.m.assets.h.mode=[-1, 1]");
        Assert.Contains("'h' cannot keep its mode", Assert.Throws<InputException>(() => scenario.Scheduled()).Message);
        Assert.Contains(
            "breaks a rule, first on day 0: 'h' cannot keep its mode",
            Assert.Single((await scenario.Planned()).Warnings(scenario))
        );
    }

    [Fact]
    public void Start_and_stop_ramps_bind() =>
        Near.Equal(
            [0, 2, 5, 3, 0],
            Given
                .Lone(
                    "-400, 90, 90, 90, -400",
                    "{type: generator, name: g, min_power: 1, max_power: 5, start_up_ramp: 2, shut_down_ramp: 3}"
                )
                .Scheduled()
                .Assets[0]
                .Power
        );

    [Theory]
    [InlineData("10, 10, 100", "max_volume=100", (100 * 3) - 40)]
    [InlineData("10, 10, 100", "max_volume=15", (100 * 1.5) - 20)]
    [InlineData("100, 10, 10", "min_volume=7", (100 * 1.5) - 20)]
    [InlineData("10, 10, 100", "no_load_flow=1", (100 * 2.5) - 40)]
    [InlineData("10, 10, 100, 0", "mode=[-1, 1, -1, 1]", (10 * 3) - 20 - 200)]
    public void The_reservoir_the_no_load_flow_and_fixed_modes_bind(string prices, string key, double profit) =>
        Assert.Equal(profit, Given.Lone(prices, Hydro, $"microgrids.m.assets.h.{key}").Scheduled().Profit(), 1e-6);

    [Fact]
    public void A_variable_pump_fills_the_room_that_a_fixed_one_cannot() =>
        Assert.Equal(
            (100 * 2.5) - (10 * 5 / 1.5),
            Given
                .Lone("10, 10, 100", Hydro, "microgrids.m.assets.h.max_volume=15", "microgrids.m.assets.h.min_pump=0")
                .Scheduled()
                .Profit(),
            1e-6
        );

    [Fact]
    public async Task A_pump_that_is_cut_stops_and_the_rest_is_spilled()
    {
        // Only 1.5 MW are left for a 2 MW pump, and with no water lifted it still generates from its store.
        var detail = (
            await Given
                .Lone(
                    "10, 100",
                    $"{Hydro}, {{type: load, name: d, power: {{forecast: 0, actual: [1.5, 0]}}}}",
                    "grid.import_limit=3"
                )
                .Run()
        )
            .Microgrids[0]
            .Details[0];
        Assert.Equal(
            (0, false, 5),
            (detail.Dispatch[0].Power, detail.Dispatch[0].On, detail.Dispatch[0].StateOfCharge)
        );
        Near.Equal([0, 1.5], [detail.Positions[0].Unserved, detail.Positions[0].Spilled]);
    }

    [Fact]
    public void Demand_response_takes_the_steps_that_pay_where_they_are_open_and_holds_the_rest_as_reserve()
    {
        // A cut pays above 100 + its price, and an increase below 100 - its price. The third hour is no peak.
        var plan = Given
            .Lone(
                "130, 200, 200, 60",
                "{type: demand_response, name: d, power: [10, 10, 5, 4], cuts: "
                    + "[{quantity: 2, price: 50}, {quantity: 1, price: 10}],"
                    + "increases: [{quantity: 1, price: 30}], peak_threshold: "
                    + "0.9, valley_threshold: 1.1, max_reserve: 1.5, capacity_charge: 7}",
                "microgrids.m.retail_price=100",
                "grid.reserve_price=4"
            )
            .Scheduled();
        Near.Equal([-9, -7, -5, -5], plan.Assets[0].Power);
        Assert.Equal(
            (-30 * 9) - 10 + (4 * 1.5) + (-100 * 7) - 110 + (-100 * 5) + (40 * 5) - 30 - 7,
            plan.Profit(),
            1e-6
        );
    }

    [Fact]
    public async Task Shifted_load_is_conserved_and_what_is_never_made_up_is_lost()
    {
        var scenario = Given.Lone(
            "100, 20",
            "{type: shiftable_load, name: s, power: {forecast: "
                + "10, actual: [10, 5]}, max_down: 0.3, max_up: 0.2, cost: 5}",
            "microgrids.m.value_of_lost_load=900"
        );
        Near.Equal([-8, -12], scenario.Scheduled().Assets[0].Power);

        // The second hour's demand halves, so only 1 of the 2 MWh can come back.
        var account = (await scenario.Run()).Microgrids[0].Accounts[0];
        Near.Equal([1, 900, -800 - 120 - 10 - 900], [account.UnservedEnergy, account.LostLoadCost, account.Profit]);
    }

    [Fact]
    public async Task Heat_comes_from_the_pump_the_CHP_or_is_dumped_as_the_price_rises_even_unforeseen()
    {
        // With gas at 40, heat costs 50 from the boiler, price / 4 from the pump and 100 - price from the CHP, which
        // pays alone above 100.
        var scenario = Given.Lone(
            "40, 90, 120",
            Hub,
            "gas={price: 40, emission: 200}",
            "microgrids.m.assets.chp.must_run=true"
        );
        Assert.Equal(-10 - 10 + 40, scenario.Scheduled().Profit(), 1e-6);
        var books = (
            await (
                scenario with
                {
                    Grid = scenario.Grid with { DayAheadPrice = 60, RealTimePrice = scenario.Grid.DayAheadPrice },
                }
            ).Run()
        ).Microgrids[0];
        Near.Equal([-0.25, 1, 2], books.Details[0].Positions.Select(position => position.RealTime.Energy));
        Near.Equal(
            [3, 1, 7.5, 300, 1500],
            [
                books.Accounts[0].Heat,
                books.Accounts[0].DumpedHeat,
                books.Accounts[0].Gas,
                books.Accounts[0].GasCost,
                books.Accounts[0].Emission,
            ]
        );
    }

    [Fact]
    public async Task Heat_that_cannot_be_made_is_priced_as_lost()
    {
        var account = (
            await Given
                .Lone(
                    "0",
                    "{type: heat_load, name: warm, power: {forecast: 1, actual: "
                        + "3}}, {type: boiler, name: b, max_heat: 2, efficiency: 0.8}",
                    "gas.price=40",
                    "microgrids.m.value_of_lost_heat=300"
                )
                .Run()
        )
            .Microgrids[0]
            .Accounts[0];
        Near.Equal([1, -100 - 300], [account.UnservedHeat, account.Profit]);
    }

    [Fact]
    public void A_transformer_loses_both_ways() =>
        Assert.Equal(
            -(50 + 2) / 0.8 + ((100 - 2) * 0.8),
            Given
                .Lone(
                    "50, 100",
                    "{type: load, name: d, power: 1}, {type: wind, name: w, capacity: 2, availability: [0, 1]}",
                    "microgrids.m.transformer={efficiency: 0.8, cost: 2}"
                )
                .Scheduled()
                .Profit(),
            1e-6
        );

    [Fact]
    public void Prices_follow_gas() =>
        Near.Equal(
            [10 + (2 * 30), 20 + (2 * 40)],
            Given
                .Lone("10, 20", "{type: load, name: d, power: 1}", "gas.price=[30, 40]", "grid.follows_gas=2")
                .Grid.DayAheadPrice.Forecast.Values
        );

    [Fact]
    public async Task A_carbon_price_enters_plans_bids_and_accounts()
    {
        // Output costs 40 + 0.1 × 500 = 90, so it runs at 100, but not when real time brings 80.
        var scenario = Given.Lone(
            "100, 100",
            "{type: generator, name: g, max_power: 1, cost: 40, emission: 500}",
            "market.carbon_price=0.1",
            "grid.real_time_price=[100, 80]"
        );
        var account = (await scenario.Run()).Microgrids[0].Accounts[0];
        Near.Equal([20, 50, 10 + 20], [scenario.Scheduled().Profit(), account.CarbonCost, account.Profit]);
    }

    [Fact]
    public void A_battery_leaks_a_tenth_an_hour_and_is_topped_up_once() =>
        Assert.Equal(
            (100 * 0.9) - 10 - (50 * 0.1),
            Given
                .Lone(
                    "10, 50, 100",
                    "{type: battery, name: b, capacity: 1, initial_energy: "
                        + "0, max_charge: 1, max_discharge: 1, self_discharge: 0.1}"
                )
                .Scheduled()
                .Profit(),
            1e-6
        );

    [Fact]
    public void Estimation_costs_steer_the_plan_to_a_quantile_but_are_no_part_of_profit()
    {
        // The last MW earns 10 + 5 × (1 - F) - 55 × F, so F = 1/4: z = -0.67449. The mean lack there is sd × (φ(z) + z
        // F).
        var plan = Given
            .Lone(
                "10",
                "{type: wind, name: w, capacity: 10, availability: {forecast: 0.5, error: "
                    + "{distribution: normal, sd: 0.05}}, estimation: {over: 55, under: 5}}"
            )
            .Scheduled();
        Assert.Equal(5 - (0.5 * 0.67449), plan.Assets[0].Power[0], 1e-3);
        Assert.Equal(10 * plan.Assets[0].Power[0], plan.Profit(), 1e-9);
        Assert.Equal(55 * 0.5 * (0.317777 - (0.67449 / 4)), plan.Days[0].EstimationCosts["over_estimation_cost"], 0.02);
    }

    [SkippableFact]
    public async Task The_German_week_runs_with_a_CHP_hub_on_the_hospitals_heat_and_with_outages()
    {
        const string Hospital = "microgrids.hospital.assets";
        var scenario = Given.File(
            Paths.Shared("germany-2023"),
            "gas={price: 45, emission: 200}",
            $$$"""
            {{{Hospital}}}=[{type: load, name: demand, power: {file: buildings.csv, column: hospital_electric_kw,
                scale: 0.001}},
              {type: heat_load, name: heating, power: {file: buildings.csv, column: hospital_heat_kw, scale: 0.001}},
              {type: chp, name: chp, min_power: 0.3, max_power: 1, electric_efficiency: 0.4, heat_efficiency: 0.45,
                  cost: 12, start_up_cost: 40, min_up_hours: 4, outage: {rate: 0.05, repair_hours: 12}},
              {type: boiler, name: boiler, max_heat: 1.2, efficiency: 0.9}, {type: heat_storage, name: tank,
                  capacity: 2, max_charge: 0.5, max_discharge: 0.5},
              {type: generator, name: diesel, min_power: 0.1, max_power: 0.5, cost: 260, start_up_cost: 10,
                  max_reserve: 0.4, outage: 0.03}]
            """,
            "microgrids.village.assets.mast.outage={failures: 8, repair_hours: 40}"
        );
        var books = (await scenario.Run(runs: 30, detailed: 10)).Microgrids[0];
        var heat = File.ReadLines(Paths.Shared("germany-2023/buildings.csv"))
            .SkipWhile(line => !line.StartsWith("2023-03-23", StringComparison.Ordinal))
            .Take(167)
            .Sum(line => double.Parse(line.Split(',')[6], CultureInfo.InvariantCulture));
        Assert.All(books.Accounts, account => Assert.Equal(heat / 1000, account.Heat, 1e-6));
        Assert.Contains(books.Details.SelectMany(detail => detail.Dispatch), output => output.IsOut);
    }

    [Fact]
    public void A_plan_says_how_much_shifted_load_it_never_makes_up()
    {
        var scenario = Given.Lone(
            "50, 50",
            "{type: shiftable_load, name: d, power: 1, max_down: 1}",
            "grid.import_limit=0.8"
        );
        Assert.Contains("never makes up 0.4 MWh", Assert.Single(scenario.Scheduled().Warnings("m", scenario.Solver)));
    }
}
