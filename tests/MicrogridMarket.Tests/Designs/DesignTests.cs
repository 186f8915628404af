using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;

namespace MicrogridMarket.Tests.Designs;

/// <summary>What each market design pays, by hand and on random scenarios.</summary>
public class DesignTests
{
    private const int Runs = 4;

    private const string SellerAndBuyer = """
        time: {start: 2026-01-12T00:00:00Z, periods: 1}
        grid: {day_ahead_price: 25, import_fee: 10, export_fee: 10}
        microgrids:
          - {name: seller, assets: [{type: solar, name: roof, capacity: 4, availability: 1}]}
          - {name: buyer, assets: [{type: load, name: demand, power: 1}]}
        """;

    public static TheoryData<int> Seeds => Given.Seeds(8);

    [Theory]
    // Of 4 MW, 1 is sold locally at 25, and 3 go out at 15.
    [InlineData("mid_market", 70, -25)]
    [InlineData("supply_demand_ratio", 60, -15)]
    [InlineData("bill_sharing", 45, 0)]
    public async Task A_community_with_a_surplus_shares_the_export_revenue(string pricing, double seller, double buyer)
    {
        var result = await Given
            .Yaml(SellerAndBuyer, "market.design=community", $"market.community_pricing={pricing}")
            .Run();
        Near.Equal([seller, buyer, 0], [result.Profits(0)[0], result.Profits(1)[0], result.System[0].OperatorSurplus]);
    }

    [Fact]
    public async Task In_a_community_a_day_ahead_award_earns_the_wholesale_spread()
    {
        var result = await Given.Yaml(SellerAndBuyer, "market.design=community", "grid.real_time_price=45").Run();
        var seller = result.Microgrids[0].Accounts[0];
        Near.Equal([4 * (25 - 45), 45 + (3 * 35)], [seller.DayAheadRevenue, seller.RealTimeRevenue]);
    }

    [Theory]
    [InlineData(35, 0, 0.5, 0)]
    [InlineData(35, 0, 0, 0)]
    // The formula gives 35 × -5 ÷ (40 × 0.1 - 5) = 175 before its pole, and -11.7 after it.
    [InlineData(35, -5, 0.1, 35)]
    [InlineData(35, -5, 0.5, -5)]
    public void The_price_by_ratio_stays_between_the_grids(double import, double export, double sales, double selling)
    {
        var grid = new GridOffer(1, 1, import, export, null, 15);
        var prices = CommunityPrices.Of(CommunityPricing.SupplyDemandRatio, grid, sales, purchases: 1);
        Near.Equal([selling, (sales * selling) + ((1 - sales) * import)], [prices.Selling, prices.Buying]);
    }

    [Fact]
    public async Task Paid_as_bid_buyers_pay_the_mean_of_flexible_firm_and_imported_supply()
    {
        var result = await Given
            .Yaml(
                """
                time: {start: 2026-01-12T00:00:00Z, periods: 1}
                grid: {day_ahead_price: 30, import_limit: 1}
                market: {design: pay_as_bid}
                microgrids:
                  - {name: cheap, assets: [{type: generator, name: g, max_power: 1, cost: 20}]}
                  - name: dear
                    assets: [{type: generator, name: g, min_power: 0.5, max_power: 2, cost: 60, must_run: true}]
                  - {name: large, assets: [{type: load, name: d, power: 2}]}
                  - {name: small, assets: [{type: load, name: d, power: 1}]}
                """
            )
            .Run();
        var mean = (20 + 30 + 60) / 3.0;
        Near.Equal([20, 60, -2 * mean, -mean], result.Microgrids.Select(own => own.Accounts[0].DayAheadRevenue), 1e-3);
        Near.Equal([0, 0], [result.System[0].OperatorSurplus, result.System[0].CongestionRent]);
    }

    [Fact]
    public async Task With_no_local_trade_each_has_half_the_feeder_and_pays_the_fees()
    {
        var result = await Given
            .Yaml(SellerAndBuyer, "market.design=grid_only", "grid.export_limit=5", "grid.emission=400")
            .Run();
        var system = result.System[0];

        // The seller is cut to 2.5 MW, where its own price falls to its cost. The operator keeps the rent.
        Near.Equal([0, -35, 2.5 * 15], [result.Profits(0)[0], result.Profits(1)[0], system.OperatorSurplus], 1e-3);
        Near.Equal(
            [35 - (2.5 * 15), 0, 400, 1],
            [system.Cost, system.LocalShare.Value, system.Emission, system.CongestedHours]
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Designs_that_only_settle_differently_have_the_auctions_costs_and_accounts_that_sum_to_zero(
        int seed
    )
    {
        var auction = RandomMarket(seed);
        var plans = await auction.Planned();
        var expected = await auction.Run(plans, new Batch(0, Runs, 0));
        MarketRules[] markets =
        [
            auction.Market with
            {
                Design = new PayAsBidDesign(),
            },
            auction.Market with
            {
                MakeWhole = true,
            },
            .. Enum.GetValues<CommunityPricing>()
                .Where(_ => auction.Grid is not null)
                .Select(pricing => auction.Market with { Design = new CommunityDesign(), CommunityPricing = pricing }),
        ];
        foreach (var market in markets)
        {
            var result = await (auction with { Market = market }).Run(plans, new Batch(0, Runs, 0));
            Near.Equal(expected.System.Select(run => run.Cost), result.System.Select(run => run.Cost));
            AssertSumsToZero(result);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_communitys_operator_keeps_nothing_on_energy(int seed)
    {
        var scenario = new RandomScenario(seed) { HasErrors = true }
            .Uncoupled(3)
            .RoughlySolved();
        scenario = scenario with
        {
            Grid = scenario.Grid with { ImportFee = 30, ExportFee = 7, ImportLimit = 1, ReservePrice = null },
            Market = scenario.Market with
            {
                Design = new CommunityDesign(),
                CommunityPricing = (CommunityPricing)(seed % 3),
                DeviationPenalty = 0,
            },
        };
        var result = await scenario.Run(Runs);
        Near.Equal(new double[Runs], result.System.Select(run => run.OperatorSurplus));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task With_no_local_trade_each_earns_what_it_does_in_a_study_of_its_own(int seed)
    {
        var scenario = RandomMarket(seed);
        scenario = scenario with
        {
            Market = scenario.Market with { StorageDeficitPrice = null },
            Microgrids =
            [
                .. scenario.Microgrids.Select(
                    (each, i) =>
                        i == 0 && seed % 4 == 3
                            ? each with
                            {
                                Strategy = new StochasticStrategy { Scenarios = 2, Rehearsals = 20 },
                            }
                            : each
                ),
            ],
        };
        var together = await (scenario with { Market = scenario.Market with { Design = new GridOnlyDesign() } })
            .Expanded()
            .Run(Runs);
        AssertSumsToZero(together);
        var costs = new double[Runs];
        foreach (var (i, microgrid) in scenario.Microgrids.Index())
        {
            // A quarter is exact in binary, so both studies break their ties alike.
            var own = scenario with
            {
                Grid = scenario.Grid is { } grid
                    ? grid with
                    {
                        ImportLimit = grid.ImportLimit?[0] / 4,
                        ExportLimit = grid.ExportLimit?[0] / 4,
                    }
                    : null,
                Market = scenario.Market with { ReserveRequirement = scenario.Market.ReserveRequirement[0] / 4 },
                Microgrids = [microgrid],
            };
            var alone = await own.Expanded().Run(Runs);
            Near.Equal(alone.Profits(0), together.Profits(i), 1e-4);
            costs = [.. costs.Zip(alone.System, (sum, run) => sum + run.Cost)];
        }

        Near.Equal(costs, together.System.Select(run => run.Cost), 1e-4);
    }

    [Theory]
    [InlineData("market.design=community grid=null", "needs a grid")]
    [InlineData("market.design={type:\tgrid_only,\tshares:\t1}", "fewer shares")]
    [InlineData("market.design=pay_as_bid network={preset:\tieee33}", "does not work on a network")]
    [InlineData("market.design=community market.community_pricing=fair", "mid_market")]
    public void A_design_that_cannot_work_is_refused(string overrides, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<InputException>(() => Given.Yaml(SellerAndBuyer, overrides.Split(' '))).Message
        );

    private static Scenario RandomMarket(int seed) =>
        new RandomScenario(seed) { HasErrors = true, Version = 1 + (seed % 2) }
            .Coupled(4)
            .RoughlySolved();

    private static void AssertSumsToZero(BatchResult result)
    {
        foreach (var (run, system) in result.System.Index())
        {
            var paid = result
                .Microgrids.Select(own => own.Accounts[run])
                .Sum(own =>
                    own.DayAheadRevenue
                    + own.RealTimeRevenue
                    + own.ReserveRevenue
                    + own.MakeWhole
                    - own.DeviationPenalty
                );
            Assert.Equal(0, paid + system.OperatorSurplus + system.GridRevenue, 1e-3);
        }
    }
}
