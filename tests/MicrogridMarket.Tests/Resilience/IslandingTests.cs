using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Resilience;

/// <summary>What microgrids do when they lose the grid.</summary>
public class IslandingTests
{
    private const string TwoNeighbours = """
        version: 2
        time: {start: 2026-01-12T00:00:00Z, periods: 2}
        grid: {day_ahead_price: 50}
        microgrids:
          - {name: homes, value_of_lost_load: 1000, assets: [{type: load, name: d, power: 1}]}
          - {name: plant, assets: [{type: generator, name: g, min_power: 0.2, max_power: 2, cost: 200,
              start_up_cost: 10}]}
        """;

    public static TheoryData<int> Seeds => Given.Seeds(10);

    [Theory]
    // Without the feeder, the neighbour's unit starts. Without its own connection, the load is lost.
    [InlineData("grid.outage={rate: [0, 1]}", 50 + 210, 0)]
    [InlineData("grid.outage={rate: [0, 1], threshold: 0.5}", 50 + 210, 0)]
    [InlineData("microgrids.homes.outage={rate: [0, 1]}", 50 + 1000, 1)]
    [InlineData("microgrids.homes.outage={rate: [0, 1], threshold: 0.5}", 50 + 1000, 1)]
    public async Task An_outage_leaves_an_island(string outage, double cost, double unserved)
    {
        var scenario = Given.Yaml(TwoNeighbours, outage);
        var result = await scenario.Run();
        Near.Equal(
            [cost, unserved, cost, cost],
            [
                result.System[0].Cost,
                result.System[0].UnservedEnergy,
                JointOptimum.Find(scenario, run: 0).Cost,
                RollingOperator.Run(scenario, run: 0).Cost,
            ],
            1e-3
        );

        // Only an outage that the plans know of shows in the day-ahead market.
        var isKnownCut = outage.Contains("threshold") && unserved > 0;
        Assert.Equal(isKnownCut ? 0 : -1, result.Microgrids[0].Details[0].Positions[1].DayAhead.Energy, 6);
    }

    [Fact]
    public async Task A_unit_starts_for_a_microgrid_that_is_cut_off()
    {
        const string assets =
            "{type: load, name: d, power: 1}, {type: generator, name: g, min_power: 0.2, max_power: 2, cost: "
            + "200, start_up_cost: 10}";
        var result = await Given.Lone("50, 50, 50", assets, "version=2", "microgrids.m.outage={rate: [0, 1, 0]}").Run();
        Assert.Equal(100 + 210, result.System[0].Cost, 1e-3);
    }

    [Theory]
    [InlineData("grid.outage")]
    [InlineData("microgrids.m.outage")]
    public async Task A_battery_is_kept_for_the_critical_load_while_the_outage_may_last(string key)
    {
        const string assets =
            "{type: load, name: ward, power: 0.25, value_of_lost_load: 4000}, {type: load, name: shop, "
            + "power: 0.75, value_of_lost_load: 200}, "
            + "{type: battery, name: b, capacity: 1, initial_energy: 1, max_charge: 1, max_discharge: 1}";
        var result = await Given
            .Lone("50, 50, 50, 50, 50", assets, "version=2", $"{key}={{rate: [1, 1, 1, 1, 0]}}")
            .Run();
        Assert.Equal(4 * 0.75 * 200, result.Microgrids[0].Accounts[0].LostLoadCost, 1e-3);
    }

    [Fact]
    public async Task Heat_and_flexible_loads_are_shed_by_their_own_values()
    {
        const string assets =
            "{type: heat_load, name: ward, power: 1, value_of_lost_load: 900}, {type: heat_load, name: pool, "
            + "power: 1, value_of_lost_load: 30}, "
            + "{type: boiler, name: b, max_heat: 1.5, efficiency: 1}, {type: load, name: lamp, power: 1}, "
            + "{type: shiftable_load, name: wash, power: 1, max_down: 0, value_of_lost_load: 70}";
        var scenario = Given.Lone("50", assets, "gas.price=20", "grid.import_limit=1.25");
        var plans = await scenario.Planned();
        var account = (await scenario.Run(plans, new Batch(0, 1, 0))).Microgrids[0].Accounts[0];
        Assert.Equal((0.5 * 30) + (0.75 * 70), account.LostLoadCost, 1e-6);
        Assert.Equal(account.Profit, plans.Plans[0].Profit(), 1e-6);
    }

    [Theory]
    [InlineData(1, "grid.outage")]
    [InlineData(2, "grid.outage")]
    [InlineData(2, "microgrids.site.outage")]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task Four_hours_are_ridden_through_from_any_hour(int version, string key)
    {
        const string text = """
            time: {start: 2026-01-12T00:00:00Z, days: 2}
            grid: {day_ahead_price: [30, 30, 30, 30, 40, 60, 120, 180, 120, 60, 30, 20, 20, 20, 40, 90, 200, 400,
                900, 300, 120, 60, 40, 30]}
            microgrids:
              - name: site
                ride_through_hours: 4
                assets:
                  - {type: load, name: d, power: [0.5, 0.5, 0.5, 0.5, 0.6, 0.7, 0.9, 1, 1, 0.9, 0.8, 0.8, 0.8, 0.8,
                      0.8, 0.9, 1, 1.2, 1.3, 1.2, 1, 0.8, 0.6, 0.5]}
                  - {type: generator, name: g, min_power: 0.1, max_power: 0.4, cost: 250, start_up_cost: 15}
                  - {type: battery, name: b, capacity: 5, initial_energy: 3, max_charge: 1.5, max_discharge: 1.5,
                      charge_efficiency: 0.95, discharge_efficiency: 0.9}
              - {name: town, assets: [{type: load, name: d, power: 2}]}
            """;
        var withoutRule = 0.0;
        for (var start = 0; start <= 44; start += version == 1 ? 3 : 1)
        {
            var rates = Enumerable.Range(0, 48).Select(t => t >= start && t < start + 4 ? 1 : 0);
            string[] keys = [$"version={version}", $"{key}={{rate: [{string.Join(", ", rates)}]}}"];
            Assert.Equal(0, (await Given.Yaml(text, keys).Run()).Microgrids[0].Accounts[0].UnservedEnergy, 6);
            if (start == 21)
            {
                withoutRule = (await Given.Yaml(text, [.. keys, "microgrids.site.ride_through_hours=0"]).Run())
                    .Microgrids[0]
                    .Accounts[0]
                    .UnservedEnergy;
            }
        }

        Assert.True(withoutRule > 0.1);
    }

    [Fact]
    public async Task While_it_rides_through_it_serves_its_cheap_load_too_though_the_outage_may_last()
    {
        var scenario = Given.Yaml(
            """
            version: 2
            time: {start: 2026-01-12T00:00:00Z, periods: 12}
            grid: {day_ahead_price: 50, outage: {rate: 0.3, repair_hours: 20}}
            microgrids:
              - name: site
                ride_through_hours: 2
                assets:
                  - {type: load, name: ward, power: 0.25, value_of_lost_load: 4000}
                  - {type: load, name: shop, power: 0.75, value_of_lost_load: 200}
                  - {type: battery, name: b, capacity: 3, initial_energy: 2.5, max_charge: 3, max_discharge: 1}
              - {name: town, assets: [{type: load, name: d, power: 2}]}
            """
        );
        var site = (await scenario.Run(runs: 60)).Microgrids[0];
        Assert.NotEmpty(site.LossOfLoadEvents);
        Assert.All(site.LossOfLoadEvents, loss =>
            Assert.Contains(new IslandEvent(loss.Run, loss.Period - 2), site.IslandEvents)
        );
    }

    [Fact]
    public async Task A_microgrid_that_cannot_ride_through_is_told_so()
    {
        var scenario = Given.Lone("50, 50", "{type: load, name: d, power: 1}", "microgrids.m.ride_through_hours=1");
        Assert.Contains((await scenario.Planned()).Warnings(scenario), warning =>
            warning.Contains("ride_through_hours")
        );
    }

    [Theory]
    [InlineData("storm", 0.0, 0.04)]
    [InlineData("storm", 1.0, 0.2)]
    // For a correlation of 0.5, two normal scores both lie below their 20 % quantiles with this probability.
    [InlineData("storm", 0.5, 0.0872)]
    public void A_group_ties_outages_together_and_keeps_their_rates(string group, double correlation, double both)
    {
        const int runs = 40_000;
        var timeline = Given.Lone("1", "{type: load, name: d, power: 1}").Timeline;
        var outage = new Outage
        {
            Rate = 0.2,
            Group = group,
            Correlation = correlation,
        };
        OutageSampler[] pair = [new(timeline, 1, outage, ["a"], 0, runs), new(timeline, 1, outage, ["b"], 0, runs)];
        Array.ForEach(pair, each => each.Advance());
        Assert.Equal(0.2, Enumerable.Range(0, runs).Count(pair[1].IsOut) / (double)runs, 0.006);
        Assert.Equal(
            both,
            Enumerable.Range(0, runs).Count(run => pair[0].IsOut(run) && pair[1].IsOut(run)) / (double)runs,
            0.006
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task Random_markets_with_outages_pass_the_checker_under_every_design(int seed)
    {
        string[] kinds = ["battery", "ev_fleet", "hydrogen"];
        var scenario = new RandomScenario(seed, severalDays: seed % 4 == 0)
        {
            HasErrors = true,
            Version = 1 + (seed % 2),
        }
            .Coupled(3, kind: kinds[seed % 3])
            .RoughlySolved();
        var outage = new Outage { Rate = 0.3, RepairHours = 3 };
        MarketDesign[] designs =
        [
            null,
            new GridOnlyDesign(),
            new PayAsBidDesign(),
            scenario.Grid is null ? null : new CommunityDesign(),
            null,
        ];
        Strategy[] strategies =
        [
            new DeterministicStrategy(),
            new IgdtStrategy { Budget = 0.1, Uncertain = [UncertainParameter.Load] },
            new StochasticStrategy
            {
                Samples = 6,
                Scenarios = 2,
                Rehearsals = 20,
            },
        ];
        Asset Varied(Asset asset, int a) =>
            asset switch
            {
                Battery battery when a % 2 == 0 => battery with
                {
                    CycleAgeing = new() { Cost = 80, Exponent = 1.8 },
                },
                Load load when a % 2 == 1 => load with { ValueOfLostLoad = 150 * a },
                _ => asset,
            };
        scenario = scenario with
        {
            Grid = scenario.Grid is null ? null : scenario.Grid with { Outage = outage },
            Market = scenario.Market with { Design = designs[seed % 5] },
            Microgrids =
            [
                .. scenario.Microgrids.Select(
                    (each, i) =>
                        each with
                        {
                            Outage = i < 2 ? outage : null,
                            RideThroughHours = i > 0 ? 2 : null,
                            Strategy = strategies[i == 0 ? seed / 3 % 3 : 0],
                            Assets = [.. each.Assets.Select(Varied)],
                        }
                ),
            ],
        };
        var result = await scenario.Expanded().Run(runs: 12);
        Assert.All(result.System, run => Assert.True(double.IsFinite(run.Cost)));
        Assert.NotEmpty(result.Microgrids[0].IslandEvents);
    }

    [Fact]
    public async Task On_a_network_with_no_plant_all_load_is_lost()
    {
        string[] keys =
        [
            "grid.outage={rate: [0, 1]}",
            "network={preset: ieee33, min_voltage: 0.8}",
            "microgrids.homes.bus=6",
            "microgrids.plant.bus=3",
            "microgrids.plant.assets.g.outage=1",
        ];
        Assert.Equal(3.715 + 1, (await Given.Yaml(TwoNeighbours, keys).Run()).System[0].UnservedEnergy, 1e-3);
    }

    [Fact]
    public async Task The_yardsticks_value_a_drained_store_as_the_accounts_do()
    {
        const string assets =
            "{type: load, name: d, power: 0.1}, {type: battery, name: b, capacity: 1, max_charge: 0.1, "
            + "max_discharge: 1}";
        var scenario = Given.Lone("50, 50, 50", assets, "version=2", "grid.outage={rate: [1, 1, 0]}");

        // All the load is bought at 50 in the end, either now or as the store's deficit.
        Near.Equal(
            [15, 15, 15],
            [
                (await scenario.Run()).System[0].Cost,
                JointOptimum.Find(scenario, 0).Cost,
                RollingOperator.Run(scenario, 0).Cost,
            ],
            1e-3
        );
    }

    [Fact]
    public async Task On_a_network_the_island_supplies_its_own_losses()
    {
        var result = await Given
            .Yaml(
                TwoNeighbours,
                "grid.outage={rate: [0, 1]}",
                "network={preset: ieee33, load_scale: 0.1}",
                "microgrids.homes.bus=6",
                "microgrids.plant.bus=3"
            )
            .Run();

        // The feeder's own load is a tenth of 3.715 MW.
        Assert.Equal(0, result.System[0].UnservedEnergy, 6);
        Assert.InRange(result.Microgrids[1].Details[0].Positions[1].RealTime.Energy, 1.3715, 1.4);
    }
}
