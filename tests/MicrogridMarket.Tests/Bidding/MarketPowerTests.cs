using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Bidding;

/// <summary>
/// A town needs 2.5 MW. The feeder brings 1 MW at 40, the small seller has 0.3 MW at 55, and the large one 3 MW at 60.
/// </summary>
public class MarketPowerTests
{
    private static Scenario Town(string large, string small, int days = 1) =>
        Given.File(
            Paths.InRepository("scenarios/market-power"),
            $"time.days={days}",
            "microgrids.town.assets.demand.power=2.5",
            $"microgrids.large.bidding={large}",
            $"microgrids.small.bidding={small}"
        );

    [Fact]
    public async Task A_pivotal_seller_gains_by_a_markup_and_a_small_one_loses()
    {
        var truthful = await Town("truthful", "truthful").Run();
        var largeMarksUp = await Town("{type: markup, markup: 0.5}", "truthful").Run();
        var smallMarksUp = await Town("truthful", "{type: markup, markup: 0.5}").Run();

        Assert.Equal(0, truthful.Profits(0)[0], 0.01);
        Assert.Equal(24 * 1.2 * 30, largeMarksUp.Profits(0)[0], 0.01);
        Assert.Equal(24 * 0.3 * 5, truthful.Profits(1)[0], 0.01);
        Assert.Equal(0, smallMarksUp.Profits(1)[0], 0.01);
    }

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(1, 0.0)]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_learner_finds_out_which_it_is(int learner, double bestMarkup)
    {
        const string Learning = "{type: learning, markups: [0, 0.5]}";
        var result = await (learner == 0 ? Town(Learning, "truthful", 40) : Town("truthful", Learning, 40)).Run(
            runs: 100,
            detailed: 100
        );
        double ShareOfBest(int day) =>
            result.Microgrids[learner].Details.Average(run => run.Days[day].Markup == bestMarkup ? 1 : 0);
        Assert.InRange(ShareOfBest(0), 0.35, 0.65);
        Assert.InRange(ShareOfBest(39), 0.85, 1);
    }

    [Fact]
    public async Task A_learner_starts_afresh_in_each_run()
    {
        var scenario = Town("learning", "learning", 10);
        var plans = await scenario.Planned();
        Assert.Equal(
            (await scenario.Run(plans, new Batch(0, 6, 0))).Profits(0)[4..],
            (await scenario.Run(plans, new Batch(4, 2, 0))).Profits(0)
        );
    }

    [Fact]
    public async Task The_measures_of_the_market_match_a_hand_calculation()
    {
        var run = (await Town("truthful", "truthful").Run()).System[0];
        Assert.Equal(10_000 * ((0.8 * 0.8) + (0.2 * 0.2)), run.Hhi.Value, 1e-6);
        Assert.Equal(1.5 / 2.5, run.LocalShare.Value, 1e-9);
        Assert.Equal(24, run.CongestedHours);
        Assert.Equal(24 * (60 - 40), run.CongestionRent, 0.01);
        Assert.Equal(60, run.DayAheadPrice.Value, 1e-3);
        Assert.Equal(24 * (40 + (0.3 * 55) + (1.2 * 60)), run.Cost, 1e-6);
    }
}
