using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Tests.Bidding;

public class BidPriceTests
{
    private const string Battery =
        "{type: battery, name: b, capacity: 2, initial_energy: 0, max_charge: 1, max_discharge: 1}";

    [Fact]
    public async Task Firm_load_is_bid_at_what_losing_it_costs_and_must_run_output_at_the_floor()
    {
        var scenario = Given.Lone(
            "40, 40",
            "{type: load, name: d, power: [3, 1]}, {type: generator, name: "
                + "g, min_power: 2, max_power: 2, must_run: true}",
            "microgrids.m.retail_price=120",
            "microgrids.m.value_of_lost_load=3000"
        );
        var bids = (await scenario.Run()).Microgrids[0].Details[0].DayAheadBids;
        Assert.Equal(new Block(IsBuy: true, 1, 3120, Block.None, IsFirm: true), bids[0][0]);
        Assert.Equal(new Block(IsBuy: false, 1, -500, Block.None, IsFirm: true), bids[1][0]);
    }

    [Fact]
    public async Task A_curved_cost_is_bid_in_steps_at_each_steps_mean_marginal_cost()
    {
        var scenario = Given.Lone(
            "500",
            "{type: generator, name: g, max_power: 4, cost: {linear: 10, quadratic: 5}}",
            "market.bid_steps=4"
        );
        var bid = (await scenario.Run()).Microgrids[0].Details[0].DayAheadBids[0];
        Near.Equal([15, 25, 35, 45], bid.Select(block => block.Price));
    }

    [Fact]
    public async Task Capacity_beyond_the_ramp_is_reserve_only()
    {
        var scenario = Given.Lone(
            "90",
            "{type: generator, name: g, max_power: 5, cost: 50, ramp_up: "
                + "1, initial_power: 1, max_reserve: 2, reserve_cost: 3}"
        );
        Assert.Equal(
            new Block(IsBuy: false, 2, Block.None, 3),
            (await scenario.Run()).Microgrids[0].Details[0].DayAheadBids[0][^1]
        );
    }

    [Theory]
    [InlineData(44, 0)]
    [InlineData(46, 1)]
    public async Task The_deviation_penalty_shows_in_the_bid(double realTime, double power)
    {
        var scenario = Given.Lone(
            "80",
            "{type: generator, name: g, max_power: 1, cost: 50}",
            "market.deviation_penalty=5",
            FormattableString.Invariant($"grid.real_time_price={realTime}")
        );
        Assert.Equal(power, (await scenario.Run()).Microgrids[0].Details[0].Dispatch[0].Power);
    }

    [Fact]
    public async Task Stored_energy_is_worth_less_the_more_there_is()
    {
        // Two MWh bought at 10 and 11 are meant for the hours at 100 and 70. The first one out forgoes 70, the second
        // 100.
        var scenario = Given.Lone(
            "10, 11, 40, 40, 100, 70",
            Battery,
            "grid.real_time_price={forecast: [10, 11, 40, 40, 100, 70], actual: [10, 11, 85, 85, 100, 70]}"
        );
        var detail = (await scenario.Run()).Microgrids[0].Details[0];
        Near.Equal([-1, -1, 1, 0, 1, 0], detail.Dispatch.Select(output => output.Power));
        Near.Equal([70, 100], detail.RealTimeBids[3].Select(block => block.Price), 1e-3);
    }

    [Fact]
    public async Task Stored_energy_is_also_worth_the_reserve_that_it_backs()
    {
        // Sold now, it forgoes the middle hour's reserve at 15, and is put back for 10 / 0.5. To end without it
        // would cost the mean price / 0.5, which is more.
        var scenario = Given.Lone(
            "10, 30, 10",
            "{type: battery, name: b, capacity: 1, initial_energy: 1, max_charge: "
                + "2, max_discharge: 1, charge_efficiency: 0.5, max_reserve: 1}",
            "grid.reserve_price=[0, 15, 0]"
        );
        Assert.Equal(
            15 + (10 / 0.5),
            (await scenario.Run()).Microgrids[0].Details[0].RealTimeBids[0].Single().Price,
            1e-3
        );
    }

    [Fact]
    public async Task Load_worth_more_than_the_cap_is_not_shed_to_sell_reserve()
    {
        var result = await Given
            .Lone(
                "50",
                "{type: load, name: d, power: 3}, {type: generator, name: g, max_power: 1, cost: 6000, max_reserve: 1}",
                "grid.import_limit=1",
                "grid.reserve_price=8",
                "microgrids.m.value_of_lost_load=9000"
            )
            .Run();
        Assert.Equal(1, result.Microgrids[0].Accounts[0].UnservedEnergy, 1e-9);
    }

    [Fact]
    public async Task Self_sufficient_microgrids_do_not_shed_load_to_serve_a_neighbour()
    {
        var result = await Given
            .Yaml(
                $$"""
                time: { {{Given.Start}}, periods: 1}
                market: {predispatch: false}
                microgrids:
                  - {name: a, value_of_lost_load: 3000, assets: [{type: load, name: d, power: 1}, {type: generator,
                      name: g, max_power: 1, cost: 50}]}
                  - {name: b, value_of_lost_load: 3000, assets: [{type: load, name: d, power: 1}]}
                """
            )
            .Run();
        Near.Equal([0, 1], result.Microgrids.Select(books => books.Accounts[0].UnservedEnergy));
    }

    [Fact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task Price_responsive_bids_earn_more_than_keeping_every_asset_on_its_plan()
    {
        var fleet = Given.File(Paths.Fixture("fleet-100.json"));
        var onPlan = fleet with
        {
            Microgrids =
            [
                .. fleet.Microgrids.Select(microgrid => microgrid with { Bidding = new FollowPlanBidding() }),
            ],
        };
        var plans = await fleet.Planned();
        var batch = new MicrogridMarket.Simulation.Batch(0, 200, 1);
        var responsive = await fleet.Run(plans, batch);
        var rigid = await onPlan.Run(plans, batch);
        var gain = Estimate.Of(
            Enumerable
                .Range(0, 200)
                .Select(run =>
                    responsive.Microgrids.Sum(books => books.Accounts[run].Profit)
                    - rigid.Microgrids.Sum(books => books.Accounts[run].Profit)
                )
        );
        Assert.True(gain.Ci95[0] > 0, $"The gain is {gain.Mean}.");
    }
}
