using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Tests.Bidding;

public class DeliverableBidTests
{
    public static TheoryData<int> Seeds => Given.Seeds(150);

    /// <summary>
    /// Awards each block at random, whatever its price, period after period. The checker passes every one.
    /// </summary>
    internal static async Task AssertAnyAwardIsDeliverable(Scenario scenario, int seed)
    {
        const int Runs = 12;
        var random = new Random(seed);
        var trader = new MicrogridTrader(
            scenario,
            scenario.Microgrids[0],
            (await scenario.RoughlySolved().Planned()).Plans[0]
        );
        Award[] AnyAwards(ReadOnlySpan<Block> bid)
        {
            double Share(int style) =>
                (style == 0 ? random.Next(3) : style) switch
                {
                    1 => 0,
                    2 => 1,
                    _ => random.NextDouble(),
                };
            var sales = random.Next(3);
            var purchases = random.Next(3);
            var reserves = random.Next(3);
            var awards = new List<Award>();
            foreach (var block in bid)
            {
                var energy =
                    block.Price == Block.None ? 0 : block.Quantity * (block.IsBuy ? -Share(purchases) : Share(sales));
                var reserve =
                    block.ReservePrice == Block.None
                        ? 0
                        : Share(reserves) * ((block.IsBuy ? 0 : block.Quantity) - energy);
                Assert.True(
                    block.Price == Block.None
                        ? !block.IsBuy
                        : block.Price >= scenario.Market.PriceFloor && block.Price <= scenario.Market.PriceCap
                );
                awards.Add(new Award(energy, reserve));
            }

            return [.. awards];
        }

        static AuctionResult Total(Award[] awards) =>
            new() { Award = new Award(awards.Sum(each => each.Energy), awards.Sum(each => each.Reserve)) };

        Awards DayAheadAwards(DayAheadBids bids) =>
            new([.. Enumerable.Range(0, bids.Count).Select(k => Total(AnyAwards(bids[k])))], [], []);

        Awards RealTimeAwards(RealTimeBids bids)
        {
            Assert.Equal(Pack.CountFor(Runs) + 1, bids.Starts.Length);
            var awards = new Awards(new AuctionResult[Runs], new AwardPack[bids.Starts[^1]], new Payment[Runs]);
            Block[] buffer = [];
            for (var run = 0; run < Runs; run++)
            {
                var own = AnyAwards(bids.OfRun(run, ref buffer));
                awards.Results[run] = Total(own);
                foreach (var (place, award) in PackedBids.PlacesOf(bids, run).Zip(own))
                {
                    awards.Blocks[place].Set(run, award);
                }
            }

            return awards;
        }

        foreach (var (index, day) in scenario.Timeline.Days.Index())
        {
            var bids = trader.AcceptDayAhead(DayAheadAwards(trader.BidDayAhead(new Batch(0, Runs, 0), index)));
            for (var t = 0; t < day.Count; t++)
            {
                bids = trader.Deliver(RealTimeAwards(bids));
            }
        }

        Assert.All(trader.CloseAccounts().Accounts, account => Assert.True(double.IsFinite(account.Profit)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public Task Any_award_that_a_bid_allows_is_deliverable(int seed) =>
        AssertAnyAwardIsDeliverable(new RandomScenario(seed) { HasErrors = true }.Coupled(1), seed);

    [Fact]
    public async Task A_unit_can_still_ramp_down_to_a_stop_that_is_planned_after_midnight()
    {
        // Real time would pay for 5 MW all along. The plan stops at 01:00, as soon as it may, and can only do so from 1
        // MW.
        var scenario = Given.Lone(
            string.Join(",", Enumerable.Range(0, 27).Select(t => t < 23 ? 100 : -400)),
            "{type: generator, name: g, min_power: 1, max_power: 5, cost: 20, ramp_down: "
                + "1, shut_down_ramp: 1, initial_power: 1, initial_hours: 1, min_up_hours: 26}",
            "grid.real_time_price=4000"
        );
        var dispatch = (await scenario.Run()).Microgrids[0].Details[0].Dispatch;
        Near.Equal([5, 4, 3, 2, 1, 0], dispatch[20..26].Select(output => output.Power));
    }
}
