using MicrogridMarket.Assets;
using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Operation;

public class SwitchingTests
{
    private const string Diesel = "type: generator, name: diesel, min_power: 0.1, max_power: 2";

    [Fact]
    public async Task A_unit_that_sets_the_price_is_paid_its_start_and_its_no_load_cost()
    {
        var result = await Shortage(
                hours: 3,
                $"{{name: b, assets: [{{{Diesel}, cost: {{constant: 7, linear: 200}}, start_up_cost: 30}}]}}"
            )
            .Run();

        // It sells 0.5 MW at its marginal cost, and so loses 30 + 3 × 7.
        Assert.Equal(51, result.Microgrids[1].Accounts[0].MakeWhole, 1e-3);
        Assert.Equal(0, result.Profits(1)[0], 1e-3);
        Assert.Equal((3 * (50 + 100)) + 51, result.System[0].Cost, 1e-3);
    }

    [Fact]
    public async Task Of_two_equal_units_the_first_by_name_starts_and_of_unequal_ones_the_cheaper()
    {
        string Owner(string name, int cost) =>
            $"{{name: {name}, assets: [{{{Diesel}, cost: {{constant: 7, linear: {cost}}}}}]}}";

        var equal = await Shortage(hours: 1, $"{Owner("b", 200)}, {Owner("c", 200)}").Run();
        var unequal = await Shortage(hours: 1, $"{Owner("b", 200)}, {Owner("c", 190)}").Run();

        Assert.Equal([true, false], new[] { IsOn(equal, 1)[0], IsOn(equal, 2)[0] });
        Assert.Equal([false, true], new[] { IsOn(unequal, 1)[0], IsOn(unequal, 2)[0] });
    }

    [Fact]
    public async Task A_start_that_costs_more_than_the_lost_load_is_not_made()
    {
        var result = await Shortage(hours: 1, $"{{name: b, assets: [{{{Diesel}, cost: 200, start_up_cost: 2500}}]}}")
            .Run();

        // Losing 0.5 MWh costs 2,500, and serving it 2,600.
        Assert.Equal(0.5, result.System[0].UnservedEnergy, 1e-9);
    }

    [Fact]
    public async Task A_start_with_notice_comes_that_much_later()
    {
        var result = await Shortage(
                hours: 5,
                $"{{name: b, assets: [{{{Diesel}, cost: {{constant: 7, linear: 200}}, start_up_hours: 2}}]}}"
            )
            .Run();

        Assert.Equal([false, false, true, true, true], IsOn(result, 1));
        Assert.Equal(1, result.System[0].UnservedEnergy, 1e-9);
    }

    [Theory]
    [InlineData("bidding: follow_plan")]
    [InlineData("bidding: {type: markup, markup: 0.5}")]
    [InlineData("transformer: 0.9")]
    [InlineData("markets: real_time")]
    public async Task Any_owner_that_may_sell_in_real_time_starts_its_unit_in_a_shortage(string key)
    {
        var result = await Shortage(hours: 2, $"{{name: b, {key}, assets: [{{{Diesel}, cost: 200}}]}}").Run();

        Assert.Equal(0, result.System[0].UnservedEnergy);
    }

    [Fact]
    public async Task A_unit_starts_behind_a_full_connection_though_the_market_is_cheap()
    {
        var load = "{type: load, name: d, power: {forecast: 0.9, actual: 1.5}}";
        var result = await Lone("50, 50", $"{load}, {{{Diesel}, cost: 200}}", "microgrids.0.connection_limit=1").Run();

        Assert.Equal(2 * (50 + 100), result.System[0].Cost, 1e-6);
    }

    [Fact]
    public async Task A_day_ahead_start_binds_for_its_minimum_up_time()
    {
        var unit = "{type: generator, name: g, min_power: 1, max_power: 1, cost: 50, min_up_hours: 3}";
        var result = await Lone("40, 40, 40, 40", unit, "grid.day_ahead_price={forecast: 40, actual: [90, 40, 40, 40]}")
            .Run();

        // It gains 40 in the first hour, and loses 10 in each of the next two.
        Assert.Equal(
            [1, 1, 1, 0],
            result.Microgrids[0].Details[0].Positions.Select(position => position.DayAhead.Energy)
        );
        Assert.Equal([true, true, true, false], IsOn(result, 0));
        Assert.Equal(20, result.Profits(0)[0], 1e-6);
    }

    [Fact]
    public async Task A_day_ahead_start_is_not_paid_for_if_it_does_not_happen()
    {
        // The day-ahead price is far above its forecast, but the feeder takes only enough for the unit to set the
        // price.
        var unit = "{type: generator, name: g, max_power: 2, cost: {constant: 7, linear: 50}}";
        string[] market = ["grid.export_limit=1", "grid.day_ahead_price={forecast: 40, actual: 90}"];
        var kept = await Lone("40", unit, market).Run();
        var undone = await Lone("40", unit, [.. market, "grid.real_time_price=10"]).Run();

        Assert.Equal(7, kept.Microgrids[0].Accounts[0].MakeWhole, 1e-3);
        Assert.Equal([false], IsOn(undone, 0));
        Assert.Equal(0, undone.Microgrids[0].Accounts[0].MakeWhole);
    }

    [Fact]
    public async Task A_unit_stops_when_the_price_collapses_and_is_back_after_its_minimum_down_time()
    {
        var unit =
            "{type: generator, name: g, min_power: 1, max_power: 1, cost: 50, min_down_hours: 2, initial_power: 1}";
        var result = await Lone(
                "60, 60, 60, 60",
                unit,
                "grid.real_time_price={forecast: 60, actual: [60, -100, 60, 60]}"
            )
            .Run();

        Assert.Equal([true, false, false, true], IsOn(result, 0));
    }

    [Fact]
    public async Task Pumped_hydro_leaves_its_planned_mode_for_a_price_spike()
    {
        var plant = "{type: pumped_hydro, name: h, max_power: 1, max_pump: 1, max_volume: 4, flow: 1, pump_flow: 0.8}";
        var result = await Lone("10, 80", plant, "grid.real_time_price={forecast: [10, 80], actual: [500, 80]}").Run();

        Assert.Equal(1, result.Microgrids[0].Details[0].Dispatch[0].Power, 1e-9);
    }

    [Fact]
    public async Task With_planned_commitment_nothing_starts()
    {
        var result = await Shortage(
                hours: 2,
                $"{{name: b, assets: [{{{Diesel}, cost: 200}}]}}",
                "market.commitment=planned"
            )
            .Run();

        Assert.Equal(1, result.System[0].UnservedEnergy, 1e-9);
    }

    [Fact]
    public void The_checker_refuses_a_start_without_notice()
    {
        var scenario = Lone("1, 1, 1", "{type: generator, name: g, max_power: 1, start_up_hours: 1}");
        string Broken(bool isAnnounced)
        {
            var rule = scenario.Microgrids[0].Assets[0].CreateRule(new CheckContext(scenario.Timeline)).StartRuns(1);
            return rule.Check(0, 0, new AssetOutput { On = false, AnnouncesStart = isAnnounced })
                ?? rule.Check(1, 0, new AssetOutput { On = true });
        }

        Assert.Null(Broken(isAnnounced: true));
        Assert.Contains("start_up_hours", Broken(isAnnounced: false));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(8)]
    public void The_checker_refuses_a_make_whole_payment_that_is_too_small_or_too_large(double payment)
    {
        var setup = Lone("1", "{type: load, name: d, power: 1}");
        Block[] bid = [new Block(IsBuy: false, 1, 50, Block.None)];
        var taken = new TakenSwitch().Holding(new SwitchOffer(0, bid, FixedCost: 7), 0, 0);
        taken.Awards.AsSpan()[0] = new Award(1, 0);
        var result = new AuctionResult { Award = taken.Awards[0], EnergyPrice = 50 };

        SwitchCheck.MakeWhole(setup, 0, 0, [], taken, result, payment: 7);
        Assert.Throws<ViolationException>(() => SwitchCheck.MakeWhole(setup, 0, 0, [], taken, result, payment));
    }

    private static Scenario Lone(string prices, string assets, params string[] overrides) =>
        Given.Lone(prices, assets, ["version=2", .. overrides]);

    /// <summary>A load turns out 0.5 MW above what the feeder can bring.</summary>
    private static Scenario Shortage(int hours, string others, params string[] overrides) =>
        Given.Yaml(
            $$$"""
            version: 2
            time: { {{{Given.Start}}}, periods: {{{hours}}} }
            grid: {import_limit: 1, export_limit: 1, day_ahead_price: 50}
            microgrids: [{name: a, assets: [{type: load, name: d, power: {forecast: 0.9, actual: 1.5}}]}, {{{others}}}]
            """,
            overrides
        );

    private static bool[] IsOn(BatchResult result, int microgrid) =>
        [.. result.Microgrids[microgrid].Details[0].Dispatch.Select(output => output.On == true)];
}
