using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;

namespace MicrogridMarket.Tests.Library;

public class CustomBidderTests
{
    private const string Engine =
        "{type: generator, name: g, max_power: 3, cost: 10, must_run: true}, {type: load, name: d, power: 1}";

    public static TheoryData<int> Seeds => Given.Seeds(10);

    [Theory]
    [InlineData(0.25, 1.5)]
    [InlineData(1, 0)]
    [InlineData(9, 0)]
    [InlineData(-1, 2)]
    public async Task It_withholds_only_what_its_own_load_does_not_need(double share, double sold)
    {
        var result = await With(Given.Lone("50", Engine), new Probe(share, [])).Run();
        var detail = result.Microgrids[0].Details[0];
        Assert.Equal(sold, detail.Positions[0].DayAhead.Energy, 1e-9);
        Assert.Equal(sold, detail.Positions[0].RealTime.Energy, 1e-9);
        Assert.Equal(1 + sold, detail.Dispatch[0].Power, 1e-9);
    }

    [Fact]
    public async Task It_hears_each_award_with_its_price_in_order()
    {
        var heard = new List<string>();
        await With(Given.Lone("50, 5", Engine, "grid.real_time_price=[4, 70]"), new Probe(0, heard)).Run();
        Assert.Equal(
            ["day-ahead 0: 2 at 50", "day-ahead 1: -1 at 5", "real-time 0: -1 at 4", "real-time 1: 2 at 70"],
            heard
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Whatever_it_withholds_the_checker_passes_and_it_sells_no_more_than_it_offers(int seed)
    {
        var scenario = With(
            new RandomScenario(seed) { HasErrors = true }
                .Coupled(2)
                .RoughlySolved(),
            new Probe(0.4, [])
        );
        var result = await scenario.Run(runs: 3);
        foreach (var detail in result.Microgrids.Select(microgrid => microgrid.Details[0]))
        {
            Assert.All(detail.Positions.Zip(detail.RealTimeBids), period =>
            {
                var offered = period.Second.Where(block => !block.IsBuy).Sum(block => block.Quantity);
                Assert.True(period.First.RealTime.Energy <= offered + 1e-6);
            });
        }
    }

    private static Scenario With(Scenario scenario, BiddingRule rule) =>
        scenario with
        {
            Microgrids = [.. scenario.Microgrids.Select(microgrid => microgrid with { Bidding = rule })],
        };

    private sealed record Probe(double Share, List<string> Heard) : BiddingRule
    {
        public override Bidder CreateBidder(Func<double> random) => new Listener(this);

        private sealed class Listener(Probe rule) : Bidder
        {
            public override Offer Reprice(Offer offer) => offer;

            public override double Withhold(Offer offer) => rule.Share * offer.Quantity;

            public override void OnCleared(int period, bool isRealTime, AuctionResult result)
            {
                var market = isRealTime ? "real-time" : "day-ahead";
                rule.Heard.Add(
                    FormattableString.Invariant($"{market} {period}: {result.Award.Energy} at {result.EnergyPrice}")
                );
            }
        }
    }
}
