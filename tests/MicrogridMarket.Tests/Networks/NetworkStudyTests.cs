using MicrogridMarket.Assets;
using MicrogridMarket.Networks;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Networks;

public class NetworkStudyTests
{
    private const string TwoBuses = $$"""
        version: 2
        time: { {{Given.Start}}, periods: 1 }
        grid: {day_ahead_price: 50}
        network:
          kilovolts: 10
          slack: a
          buses: [{name: a}, {name: b, load: 2}]
          lines: [{from: a, to: b, resistance: 2, reactance: 0}]
        microgrids: [{name: m, bus: b, assets: [{type: generator, name: unit, max_power: 0.5, cost: 80}]}]
        """;

    public static TheoryData<int> Seeds => Given.Seeds(10);

    public static TheoryData<int> FewSeeds => Given.Seeds(4);

    [Fact]
    public async Task A_resistive_line_gives_the_losses_and_the_price_of_a_hand_calculation()
    {
        // With r = 0.02 per unit, V (1 − V) = 0.02 P. The import is P ÷ V, and its slope is 1 ÷ (2 V − 1).
        var voltage = (1 + Math.Sqrt(1 - (4 * 0.02 * 2))) / 2;
        var result = await Given.Yaml(TwoBuses).Run();
        var network = result.System[0].Network.Value;
        Assert.Equal(voltage, network.MinVoltage.Value, 1e-9);
        Assert.Equal((2 / voltage) - 2, network.Losses, 1e-8);
        Assert.Equal(50 * 2 / voltage, result.System[0].Cost, 1e-6);
        Assert.Equal(50 / ((2 * voltage) - 1), result.NetworkRecords[0][1].Buses[1].Price, 1e-6);
        Assert.Equal(2 * 50 / ((2 * voltage) - 1), network.LoadPayment, 1e-6);
        Assert.Equal(network.LoadPayment - result.System[0].Cost, result.System[0].OperatorSurplus, 1e-6);
    }

    [Fact]
    public async Task A_unit_whose_cost_lies_among_the_loss_prices_runs_where_they_meet()
    {
        // The price 50 ÷ √(1 − 0.08 P) is 54 at a net load of P = 1.783 MW.
        var result = await Given.Yaml(TwoBuses, "microgrids.m.assets.unit.cost=54").Run();
        Assert.Equal(2 - 1.783, result.Microgrids[0].Details[0].Positions[0].RealTime.Energy, 0.05);
    }

    [Theory]
    [InlineData(5000, 0.5, 0, 5000)]
    [InlineData(100, 0, 1, 150)]
    public async Task Load_is_shed_before_a_limit_gives_way_unless_that_is_cheaper(
        double violationPrice,
        double shed,
        double violationHours,
        double price
    )
    {
        string[] keys =
        [
            "network.model=dc",
            "network.lines.0.reactance=1",
            "network.limits={b-a: 1}",
            FormattableString.Invariant($"network.violation_price={violationPrice}"),
        ];
        var result = await Given.Yaml(TwoBuses, keys).Run();
        var totals = result.System[0];
        Assert.Equal(shed, totals.UnservedEnergy, 1e-7);
        Assert.Equal(violationHours, totals.Network.Value.ViolationHours);
        Assert.Equal((50 * (1.5 - shed)) + (80 * 0.5) + (5000 * shed), totals.Cost, 1e-4);
        Assert.Equal(price, result.NetworkRecords[0][1].Buses[1].Price, 1e-6);
        Assert.Equal(price - 50, result.NetworkRecords[0][1].Lines[0].ShadowPrice, 1e-6);
        Assert.Equal(totals.Cost, JointOptimum.Find(Given.Yaml(TwoBuses, keys), run: 0).Cost, 1e-4);
    }

    [Fact]
    public async Task An_island_sheds_what_its_plant_cannot_carry_over_the_line()
    {
        // The slack bus gives 0.5 MW at 1 per unit, and the line loses 0.02 × 0.5².
        var result = await Given.Yaml(TwoBuses, "grid=null", "microgrids.m.bus=a").Run();
        Assert.Equal(2 - 0.495, result.System[0].UnservedEnergy, 1e-4);
    }

    [Fact]
    public async Task A_dispatch_with_no_power_flow_is_counted_and_does_not_stop_the_study()
    {
        // The line carries at most 1 ÷ (4 r) = 12.5 MW.
        var result = await Given.Yaml(TwoBuses, "network.load_scale={forecast: 1, actual: 8}").Run();
        Assert.Equal(
            (1, 1, null),
            (
                result.System[0].Network.Value.UnsolvedHours,
                result.System[0].Network.Value.ViolationHours,
                result.System[0].Network.Value.MinVoltage
            )
        );
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public async Task One_bus_with_no_limits_gives_the_results_of_no_network(int seed)
    {
        var plain = new RandomScenario(seed) { HasErrors = true, Version = 1 + (seed % 2) }
            .Coupled(3)
            .RoughlySolved();
        var placed = plain with
        {
            Network = new NetworkSettings { Slack = "1", Buses = [new BusSettings { Name = "1" }] },
            Microgrids = [.. plain.Microgrids.Select(microgrid => microgrid with { Bus = "1" })],
        };
        var expected = await plain.Run(runs: 5);
        var found = await placed.Run(runs: 5);
        Assert.Equal(
            expected.Microgrids.SelectMany(own => own.Accounts),
            found.Microgrids.SelectMany(own => own.Accounts)
        );
        Assert.Equal(expected.Auctions[0], found.Auctions[0]);
        Near.Equal(expected.System.Select(run => run.Cost), found.System.Select(run => run.Cost));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_checker_passes_and_a_run_does_not_depend_on_its_batch_or_on_the_order_of_buses(int seed)
    {
        var scenario = new RandomScenario(seed) { HasErrors = true, Version = 1 + (seed % 2) }
            .Coupled(1 + (seed % 3))
            .RoughlySolved()
            .OnRandomNetwork(seed);
        scenario = scenario with
        {
            Market = scenario.Market with { Predispatch = seed % 5 != 4, PredispatchRounds = 40 },
        };
        var plans = await scenario.Planned();
        var whole = await scenario.Run(plans, new Batch(0, 8, 1));
        var keys = scenario.Network;
        var mirrored = scenario with
        {
            Network = keys with { Buses = [.. keys.Buses.Reverse()], Lines = [.. keys.Lines.Reverse()] },
        };
        var part = await mirrored.Run(plans, new Batch(5, 2, 0));
        Assert.Equal(whole.System[5..7], part.System);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task With_perfect_forecasts_the_market_is_near_the_optimum(int seed)
    {
        var random = new Random(seed);
        var scenario = Shipped(
            "grid.real_time_price=null",
            "network.load_scale.error=null",
            FormattableString.Invariant($"network.limits.6-26={1.25 + (0.05 * seed)}")
        );
        Asset Certain(Asset asset) =>
            asset switch
            {
                Load load => load with { Power = load.Power with { Error = null } },
                Solar solar => solar with { Availability = solar.Availability with { Error = null } },
                _ => asset,
            };
        Participant Moved(Participant microgrid) =>
            microgrid with
            {
                Bus =
                    seed == 0 || microgrid.Name == "campus"
                        ? microgrid.Bus
                        : FormattableString.Invariant($"{random.Next(2, 26)}"),
                Assets = [.. microgrid.Assets.Select(Certain)],
            };
        scenario = scenario with { Microgrids = [.. scenario.Microgrids.Select(Moved)] };
        var optimum = JointOptimum.Find(scenario, run: 0).Cost;
        Assert.InRange((await scenario.Run()).System[0].Cost / optimum, 0.999, 1.01);
    }

    [Theory]
    [InlineData("deterministic")]
    [InlineData("{type: igdt, uncertain: [load], budget: 0.1}")]
    [InlineData("{type: igdt, attitude: opportunistic, uncertain: [price], budget: 0.1}")]
    [InlineData("{type: stochastic, scenarios: 6, rehearsals: 100}")]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task The_shipped_feeder_keeps_its_limits_under_each_strategy(string strategy)
    {
        var scenario = Shipped($"microgrids.campus.strategy={strategy}", $"microgrids.solar-farm.strategy={strategy}");
        var result = await scenario.Run(runs: 1000);
        var runs = result.System.Select(run => run.Network.Value).ToList();
        Assert.InRange(runs.Min(run => run.MinVoltage.Value), 0.92 - 0.005, 1);
        Assert.InRange(runs.Max(run => run.MaxVoltage.Value), 1.049, 1.05 + 0.005);
        Assert.InRange(runs.Max(run => run.MaxLoading.Value), 0.99, 1.03);

        // In run 0's day-ahead auctions, the voltage lowers the price at bus 18 at noon, and the line raises that at
        // bus 33 at 19:00.
        Assert.True(result.NetworkRecords[0][2 * 12].Buses[17].VoltagePrice < -10);
        Assert.True(result.NetworkRecords[0][2 * 19].Buses[32].CongestionPrice > 10);
    }

    private static Scenario Shipped(params string[] overrides) =>
        Given.File(Paths.InRepository("scenarios/ieee33-feeder"), overrides);
}
