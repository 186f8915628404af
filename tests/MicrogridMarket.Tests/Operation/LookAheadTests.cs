using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Operation;

public class LookAheadTests
{
    [Theory]
    [InlineData("{type: battery, name: s, capacity: 48, max_charge: 1, max_discharge: 1, initial_energy: 0}")]
    [InlineData(
        "{type: pumped_hydro, name: s, max_volume: 48, initial_volume: 0, max_power: 1, max_pump: 1, flow: "
            + "1, pump_flow: 1}"
    )]
    public async Task A_store_buys_days_before_it_sells(string store)
    {
        var result = await Days([10, 50, 50, 50, 100], store).Run();

        Assert.Equal(24 * 90, result.Profits(0)[0], 1e-3);
    }

    [Fact]
    public async Task A_heat_store_carries_cheap_heat_over_days()
    {
        const string Plant =
            "{type: heat_load, name: h, power: 1}, {type: heat_pump, name: p, max_heat: 4, cop: 2}, "
            + "{type: heat_storage, name: s, capacity: 72, max_charge: 3, max_discharge: 1, initial_energy: 0}";
        var result = await Days([10, 100, 100, 100], Plant).Run();

        // All 96 MWh of heat come from 48 MWh on the first day.
        Assert.Equal(-480, result.Profits(0)[0], 1e-3);
    }

    [Theory]
    [InlineData("cycle: day", 0)]
    [InlineData("cycle: study", 900)]
    public async Task Either_version_can_have_either_cycle(string cycle, double profit)
    {
        var store =
            $"{{type: battery, name: s, capacity: 10, max_charge: 1, max_discharge: 1, initial_energy: 0, {cycle}}}";

        Assert.Equal(profit, (await Days([10, 100], store).Run()).Profits(0)[0], 1e-3);
        Assert.Equal(profit, (await Days([10, 100], store, "version=1").Run()).Profits(0)[0], 1e-3);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(5, 0)]
    [InlineData(7, 180)]
    public void A_plan_sees_only_as_far_as_its_look_ahead(int hours, double profit)
    {
        // A margin of 10 an hour repays the start of 300 after 30 hours. Two days then earn 480 - 300.
        var unit = "{type: generator, name: g, min_power: 1, max_power: 1, cost: 50, start_up_cost: 300}";
        var plan = Days([60, 60], unit, $"market.look_ahead_hours={hours}").Scheduled();

        Assert.Equal(profit, plan.Profit(), 1e-6);
    }

    [Fact]
    public async Task A_neighbours_store_prepares_for_a_lull_that_lies_beyond_the_look_ahead()
    {
        var wind = string.Join(", ", Enumerable.Range(0, 96).Select(t => t < 24 ? 1 : 0));
        var scenario = Given.Yaml(
            $$"""
            version: 2
            time: { {{Given.Start}}, days: 4 }
            microgrids:
              - {name: town, value_of_lost_load: 3000, assets: [{type: load, name: d, power: 0.5}]}
              - {name: farm, assets: [{type: wind, name: w, capacity: 3, availability: [{{wind}}]}]}
              - name: store
                assets: [{type: battery, name: s, capacity: 60, initial_energy: 0, max_charge: 2, max_discharge: 2}]
            """
        );

        Assert.Equal(0, (await scenario.Run()).System[0].UnservedEnergy, 1e-6);
    }

    [Fact]
    public async Task A_store_keeps_its_energy_an_hour_before_a_likely_shortage()
    {
        // It could sell at 60 and buy back at 20. But the feeder is then full, and the unit is out one time in five.
        var scenario = Given.Yaml(
            $$"""
            version: 2
            time: { {{Given.Start}}, periods: 3 }
            grid: {import_limit: 1, day_ahead_price: [60, 40, 20]}
            microgrids:
              - name: site
                assets:
                  - {type: load, name: d, power: [0, 2, 0]}
                  - {type: generator, name: g, max_power: 1, cost: 45, outage: {rate: [0, 0.2, 0], repair_hours: 1} }
                  - {type: battery, name: s, capacity: 1, initial_energy: 1, max_charge: 1, max_discharge: 1}
            """
        );
        var result = await scenario.Run(runs: 50);

        Assert.Equal(1, scenario.Scheduled().Assets[2].Power[0], 1e-9);
        Assert.All(result.System, run => Assert.Equal(0, run.UnservedEnergy));
    }

    [Fact]
    public void What_a_store_lacks_at_the_end_is_charged_in_the_optimum()
    {
        // The store must give 0.5 MWh in the last hour, when it costs 90 % of the lost load. The first hour's price is
        // 10.
        var assets =
            "{type: load, name: d, power: [0, 2]}, {type: battery, name: s, capacity: 1, initial_energy: 1, "
            + "max_charge: 1, max_discharge: 2}";
        var scenario = Given.Lone(
            "10, 10",
            assets,
            "version=2",
            "grid.import_limit=1.5",
            "microgrids.0.value_of_lost_load=1000"
        );

        Assert.Equal((1.5 * 10) + (0.5 * (10 + 900) / 2), JointOptimum.Find(scenario, run: 0).Cost, 1e-6);
    }

    [Theory]
    [InlineData(
        "{type: generator, name: g, max_power: 0.2, cost: 10}",
        "grid.import_limit=0.5",
        "All plant is used or out, and grid.import_limit is reached"
    )]
    [InlineData(
        "{type: generator, name: g, max_power: 0.2, cost: 10}",
        "microgrids.0.connection_limit=0.5",
        "connection_limit is reached"
    )]
    [InlineData(
        "{type: generator, name: g, max_power: 1, cost: 6000}",
        "grid.import_limit=0.5",
        "'g' of 'm' costs more than the lost load"
    )]
    [InlineData(
        "{type: generator, name: g, max_power: 1, min_down_hours: 3, initial_hours: -1}",
        "grid.import_limit=0.5",
        "min_down_hours (3)"
    )]
    [InlineData(
        "{type: generator, name: g, max_power: 1, ramp_up: 0.1, initial_power: 0.1}",
        "grid.import_limit=0.5",
        "its ramps"
    )]
    [InlineData(
        "{type: battery, name: s, capacity: 9, max_charge: 1, max_discharge: 1}",
        "grid.import_limit=0.5",
        "cycle: study"
    )]
    [InlineData(
        "{type: generator, name: g, max_power: 0.2, cost: 10}",
        "microgrids.0.value_of_lost_load=30",
        "The grid's price is then 50"
    )]
    public async Task The_warning_about_lost_load_names_its_cause(string asset, string setting, string cause)
    {
        var scenario = Given.Lone("50", $"{{type: load, name: d, power: 1}}, {asset}", setting);

        Assert.Contains(cause, Assert.Single((await scenario.Planned()).Warnings(scenario)));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("version: 1\n", false)]
    public void Only_a_file_with_no_version_is_told_what_version_2_changes(string version, bool isTold)
    {
        using var scratch = new Scratch();
        var loaded = ScenarioReader.Load(
            scratch.Write("s.yaml", version + Given.LoneText("50", "{type: load, name: d, power: 1}"))
        );

        Assert.Equal(isTold ? [ScenarioReader.VersionAdvice] : [], loaded.Warnings);
        Assert.False(loaded.Scenario.Market.IsResponsive);
    }

    private static Scenario Days(int[] prices, string assets, params string[] overrides) =>
        Given.Lone(
            string.Join(", ", prices.SelectMany(price => Enumerable.Repeat(price, 24))),
            assets,
            ["version=2", .. overrides]
        );
}
