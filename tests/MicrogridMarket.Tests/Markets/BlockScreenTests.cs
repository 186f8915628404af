using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Markets;

/// <summary>The oracle is the auction of all blocks, which <see cref="AuctionPropertyTests"/> holds to an LP.</summary>
public class BlockScreenTests
{
    private const int Participants = 3;
    private const int Runs = 7;

    public static TheoryData<int> Seeds => Given.Seeds(6);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Screened_bids_get_the_whole_auctions_prices_and_awards_from_any_guess(bool withSwitch)
    {
        var rules = AuctionPropertyTests.Rules;
        var auctioneer = new ScreeningAuctioneer(rules, Participants);
        var round = auctioneer.Round;
        var screenedOut = 0;
        for (var seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            (Block[] Blocks, GridOffer Grid, double Need) Book() =>
                AuctionPropertyTests.RandomBook(random.Next(), withGrid: seed % 3 > 0, withFirm: true);
            var runs = Enumerable.Range(0, Runs);
            var terms = runs.Select(_ => Book()).ToArray();
            var bids = Enumerable
                .Range(0, Participants)
                .Select(_ => runs.Select(_ => Book().Blocks).ToArray())
                .ToArray();
            var packed = Array.ConvertAll(bids, own => PackedBids.Of(own) with { MaySwitch = withSwitch });

            // Whole prices put the ends of a range on the very prices of blocks.
            var guesses = runs.Select(_ => new Clearing(random.Next(-2, 11), random.Next(5), 0, 0, 0)).ToArray();
            auctioneer.Receive(packed, Array.ConvertAll(terms, each => each.Grid), run => guesses[run]);
            foreach (var run in runs)
            {
                var offer = withSwitch
                    ? new TakenSwitch().Holding(new SwitchOffer(run, Book().Blocks, FixedCost: 2), 1, 0)
                    : null;
                var whole = new AuctionRound(Participants, isRealTime: true);
                whole.Receive(bids.Select(own => own[run]));
                auctioneer.Select(index: 0, run);
                foreach (var each in new[] { round, whole })
                {
                    each.Switches = new StandingSwitches();
                    each.Grid = terms[run].Grid;
                    each.ReserveRequirement = terms[run].Need;
                }

                round.Switches.Set(1, offer);
                whole.Switches.Set(1, offer is null ? null : new TakenSwitch().Holding(offer.Offer, 1, 0));
                var expected = new UniformPriceAuction(rules).Clear(whole);
                var found = auctioneer.Clear();
                auctioneer.KeepAwards();

                Assert.Equal((expected.EnergyPrice, expected.ReservePrice), (found.EnergyPrice, found.ReservePrice));
                Near.Equal(Flows(expected), Flows(found), 1e-8);
                var cost = offer?.Offer.FixedCost ?? 0;
                for (var i = 0; i < Participants; i++)
                {
                    var awards = round.Switches.Of(i)?.Awards.ToArray()
                        ??
                        [
                            .. PackedBids.PlacesOf(packed[i], run).Select(k => auctioneer.BlockAwardsOf(i)[k].Get(run)),
                        ];
                    Near.Equal(Figures([.. whole.BlockAwardsOf(i)]), Figures(awards), 1e-8);
                    Near.Equal(Figures(whole.Results[i].Award), Figures(round.Results[i].Award), 1e-8);
                    Assert.Equal(bids[i][run], auctioneer.FirstBidOf(i).ToArray());
                    cost += BidValue.Cost(whole.BidOf(i), whole.BlockAwardsOf(i));
                }

                // Only a market with switches needs the costs of the bids.
                if (withSwitch)
                {
                    Assert.Equal(cost, auctioneer.CostOfAwards(), 1e-8);
                    Near.Equal(
                        bids.Select(own => BidValue.BestSurplus(own[run], whole.Results[0])),
                        bids.Select((_, i) => auctioneer.SurplusOfFirstBid(i, auctioneer.PricesOf(i))),
                        1e-8
                    );
                }

                screenedOut += auctioneer.ScreenedVolume > 0 ? 1 : 0;
            }
        }

        // A screen that always gave up would pass all of the above.
        Assert.InRange(screenedOut, 3000, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_screened_study_has_the_profits_of_an_unscreened_one_in_any_batch(int seed)
    {
        var scenario = new RandomScenario(seed) { HasErrors = true, Version = 1 + (seed % 2) }
            .Coupled(10)
            .RoughlySolved();
        var plans = await scenario.Planned();
        var unscreened = scenario with { Market = scenario.Market with { Design = new OwnAuction() } };

        Assert.IsType<ScreeningAuctioneer>(AuctioneerOf(scenario));
        Assert.IsType<WholeBidAuctioneer>(AuctioneerOf(unscreened));
        var expected = await unscreened.Run(plans, new Batch(0, Runs, 0));
        var found = await scenario.Run(plans, new Batch(0, Runs, 0));
        var shifted = await scenario.Run(plans, new Batch(1, Runs - 1, 0));

        for (var i = 0; i < scenario.Microgrids.Count; i++)
        {
            Near.Equal(expected.Profits(i), found.Profits(i), 1e-5);
            Assert.Equal(found.Profits(i)[1..], shifted.Profits(i));
        }
    }

    private static RealTimeAuctioneer AuctioneerOf(Scenario scenario) =>
        RealTimeAuctioneer.For(scenario, scenario.Market.CreateMechanism(), scenario.Microgrids.Count);

    private static double[] Flows(Clearing clearing) =>
        [clearing.GridImport, clearing.GridReserve, clearing.ReserveShortfall];

    private static IEnumerable<double> Figures(params Award[] awards) =>
        awards.SelectMany(award => new[] { award.Energy, award.Reserve });

    /// <summary>A user's design is shown every block.</summary>
    private sealed record OwnAuction : MarketDesign
    {
        public override MarketMechanism CreateMechanism(MarketRules rules) => new Mechanism(rules);

        private sealed class Mechanism(MarketRules rules) : UniformPriceAuction(rules);
    }
}
