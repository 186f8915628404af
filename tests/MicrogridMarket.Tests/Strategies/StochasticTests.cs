using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Strategies;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Strategies;

public class StochasticTests
{
    private const string UncertainLoad =
        "{type: load, name: d, power: {forecast: 10, error: {distribution: normal, sd: 2}}}";

    public static TheoryData<int> Seeds => Given.Seeds(25);

    [Theory]
    [InlineData("plain")]
    [InlineData("fees")]
    [InlineData("weak-feeder")]
    [InlineData("negative-prices")]
    public async Task With_no_errors_and_equal_prices_it_is_the_deterministic_plan(string name)
    {
        var plain = Given.File(Paths.Fixture($"schedule/{name}.yaml"), "solver.gap=1e-9");
        var stochastic = With(plain, new StochasticStrategy { CvarWeight = 0.5 });
        var plan = stochastic.Scheduled();
        Assert.Equal(plain.Scheduled().Profit(), plan.Profit(), 1e-6);
        Near.Equal(plan.Energy, plan.DayAheadEnergy);
        Near.Equal([0, 0], [plan.Days[0].Amounts["vss"], plan.Days[0].Amounts["evpi"]]);
        var run = await stochastic.Run();
        Assert.Equal(plan.Profit(), run.Profits(0)[0] + run.System[0].OperatorSurplus, 1e-4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Hindsight_beats_it_and_it_beats_the_plan_for_mean_values(int microgrid)
    {
        var amounts = With(Fleet(microgrid), new StochasticStrategy { Samples = 50, Scenarios = 6 })
            .Scheduled()
            .Days[0]
            .Amounts;
        Assert.True(amounts["hindsight_objective"] > amounts["expected_profit"] + 1);
        Assert.True(amounts["expected_profit"] > amounts["mean_value_objective"] + 0.01);
        Assert.Equal(amounts["expected_profit"] - amounts["mean_value_objective"], amounts["vss"], 1e-6);
        Assert.Equal(amounts["hindsight_objective"] - amounts["expected_profit"], amounts["evpi"], 1e-6);
    }

    [Fact]
    public void The_CVaR_never_falls_and_the_mean_never_rises_with_the_weight()
    {
        var days = new[] { 0, 0.1, 0.3, 0.6, 1 }
            .Select(weight =>
                With(
                        Fleet(0),
                        new StochasticStrategy
                        {
                            Samples = 40,
                            Scenarios = 6,
                            CvarWeight = weight,
                            CvarLevel = 0.8,
                        }
                    )
                    .Scheduled()
                    .Days[0]
            )
            .ToList();
        Assert.All(days.Zip(days.Skip(1)), pair =>
            Assert.True(
                pair.Second.Amounts["scenario_cvar"] >= pair.First.Amounts["scenario_cvar"] - 1e-3
                    && pair.Second.Profit <= pair.First.Profit + 1e-3
            )
        );
        Assert.True(days[^1].Amounts["scenario_cvar"] > days[0].Amounts["scenario_cvar"] + 1);
    }

    [Theory]
    [InlineData(60, 10 + (2 * 0.674490))]
    [InlineData(34, 10 - (2 * 1.281552))]
    public async Task A_newsvendor_buys_its_closed_form_quantile(int realTime, double quantile)
    {
        // A MW too few costs (real time + 20 - 50), and one too many (50 - real time + 20): the ratios are 0.75 and
        // 0.1.
        var scenario = Given.Lone(
            "50",
            UncertainLoad,
            $"grid.real_time_price={realTime}",
            "market.deviation_penalty=20",
            "microgrids.m.strategy={type: stochastic, samples: 401, scenarios: 401}"
        );
        Assert.Equal(-quantile, scenario.Scheduled().DayAheadEnergy.Single(), 0.02);
        Assert.Equal(-quantile, (await scenario.Run()).Microgrids[0].Details[0].Positions[0].DayAhead.Energy, 0.02);
    }

    [Fact]
    public async Task With_no_limits_and_no_penalty_it_bids_no_more_than_its_assets_could_deliver()
    {
        var scenario = Given.Lone(
            "80, 20",
            "{type: load, name: d, power: 1}, {type: generator, name: g, max_power: 3, cost: 200, must_run: true}",
            "grid.real_time_price=50",
            "microgrids.m.strategy=stochastic"
        );
        var plan = scenario.Scheduled();
        Near.Equal([3, -1], plan.DayAheadEnergy);
        Assert.Equal((30 * 3) + 30 - 100, plan.Profit(), 1e-6);
        Assert.Equal(plan.Profit(), (await scenario.Run()).Profits(0)[0], 1e-6);
    }

    [Fact]
    public async Task An_uncertain_day_ahead_price_gets_a_rising_curve_that_the_auction_follows()
    {
        var scenario = Given.Lone(
            "0",
            UncertainLoad,
            "grid.day_ahead_price={forecast: 50, error: {distribution: normal, sd: 15}}",
            "grid.real_time_price=50",
            "market.deviation_penalty=20",
            "microgrids.m.strategy={type: stochastic, samples: 60, scenarios: 30, rehearsals: 0}"
        );
        var curve = scenario.Scheduled().Curves[0];
        Assert.Equal(curve.Energy.Order(), curve.Energy);
        Assert.True(curve.Energy[^1] > curve.Energy[0] + 1);
        var result = await scenario.Run(runs: 40, detailed: 40);
        foreach (var (auctions, detail) in result.Auctions.Zip(result.Microgrids[0].Details))
        {
            var price = auctions[0].WholesalePrice.Value;
            Assert.Equal(
                curve.Prices.Zip(curve.Energy).MinBy(point => Math.Abs(point.First - price)).Second,
                detail.Positions[0].DayAhead.Energy,
                1e-6
            );
        }
    }

    [Fact]
    public void Reduction_matches_a_case_worked_by_hand()
    {
        // Of 0, 1, 3, 7, 12: removing 0 adds 1. Then 3 adds 2, where 1 would add 2 + 2. Then 7 adds 5, as 12 would, and
        // 1 adds 14.
        double[][] samples =
        [
            [0],
            [1],
            [3],
            [7],
            [12],
        ];
        Assert.Equal([(1, 0.4), (2, 0.2), (3, 0.2), (4, 0.2)], BackwardReduction.Reduce(samples, 4));
        Assert.Equal([(1, 0.6), (3, 0.2), (4, 0.2)], BackwardReduction.Reduce(samples, 3));
        Assert.Equal([(1, 0.6), (4, 0.4)], BackwardReduction.Reduce(samples, 2));
    }

    [Fact]
    public void The_kept_scenarios_are_centred_on_the_forecast_and_are_not_the_runs()
    {
        var scenario = Given.Lone("50, 50", UncertainLoad);
        var problem = MicrogridMarket.Planning.Schedule.Problem(scenario, scenario.Microgrids[0]);
        var generator = new ScenarioGenerator(problem, DaySamples.Drawn(problem, 40));
        var kept = generator.Reduce(5, generator.RoughProfits(problem.Solve().Plan), tail: 0.05);
        Near.Equal(
            [10, 10],
            Enumerable
                .Range(0, 2)
                .Select(t => kept.Sum(each => each.RealTime.Probability * each.RealTime.Inputs[0][t])),
            1e-9
        );

        var samples = SeriesSampler.LatinHypercube(
            scenario.MonteCarlo.Seed,
            scenario.Microgrids[0].Assets[0].Input.Series,
            ["asset", "m", "d"],
            scenario.Timeline.Whole,
            2000
        )[0];
        var runs = Enumerable
            .Range(0, 2000)
            .Select(run => AssetDraws.OfRun(scenario, scenario.Microgrids[0], run).Inputs[0][0]);
        Assert.Equal(0, MathNet.Numerics.Statistics.Correlation.Pearson(samples, runs), 0.07);
    }

    [Theory]
    [InlineData("deterministic")]
    [InlineData("stochastic")]
    public async Task A_microgrid_can_take_part_in_one_market_only(string strategy)
    {
        async Task<PositionRecord> Position(string markets) =>
            (
                await Given
                    .Lone(
                        "80",
                        "{type: load, name: d, power: {forecast: 1, actual: 1.25}}, {type: "
                            + "generator, name: g, max_power: 3, cost: 50, must_run: true}",
                        "grid.real_time_price={forecast: 70, actual: 10}",
                        "market.deviation_penalty=15",
                        $"microgrids.m.markets={markets}",
                        $"microgrids.m.strategy={strategy}"
                    )
                    .Run()
            )
                .Microgrids[0]
                .Details[0]
                .Positions[0];
        var both = await Position("both");
        var dayAhead = await Position("day_ahead");
        var realTime = await Position("real_time");

        // At 10 the unit should stop. Keeping to its award instead, it runs flat out and is short only by the extra
        // load.
        Near.Equal(
            [2, -1.25, 2, 1.75, 0, -1.25],
            [
                both.DayAhead.Energy,
                both.RealTime.Energy,
                dayAhead.DayAhead.Energy,
                dayAhead.RealTime.Energy,
                realTime.DayAhead.Energy,
                realTime.RealTime.Energy,
            ]
        );
    }

    [Fact]
    public void Real_time_alone_ignores_the_day_ahead_price_and_both_markets_do_no_worse()
    {
        double Profit(string markets, int price) =>
            With(
                    Fleet(1, $"grid.day_ahead_price={price}", $"microgrids.mg002.markets={markets}"),
                    new StochasticStrategy { Samples = 30, Scenarios = 4 }
                )
                .Scheduled()
                .Profit();
        Assert.Equal(Profit("real_time", 30), Profit("real_time", 90), 1e-9);
        Assert.True(Profit("both", 30) > Profit("real_time", 30));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Any_mix_of_strategies_and_assets_passes_the_checker(int seed)
    {
        string[] strategies =
        [
            "{type: stochastic, samples: 12, scenarios: 3, cvar_weight: 0.3, rehearsals: 20}",
            "{type: igdt, budget: 0.2, uncertain: [price, load], front_points: 3}",
            "{type: igdt, attitude: opportunistic, budget: 0.2}",
            "{type: stochastic, samples: 12, scenarios: 3, rehearsals: 20}",
            "{type: igdt, attitude: opportunistic, budget: 0.1, uncertain: load}",
        ];
        var plain = new RandomScenario(seed) { HasErrors = true }.Coupled(1 + (seed % 3));
        var scenario = plain.RoughlySolved() with
        {
            Microgrids =
            [
                .. plain.Microgrids.Select(
                    (microgrid, i) =>
                        microgrid with
                        {
                            Strategy = MicrogridMarket.Files.Scenarios.ScenarioReader.ParseOption<Strategy>(
                                strategies[(seed + i) % strategies.Length],
                                "test",
                                Catalog.Default
                            ),
                            Markets = (Participation)((seed + i) % 7 % 3),
                        }
                ),
            ],
        };
        Assert.All((await scenario.Run(runs: 10)).System, run => Assert.True(double.IsFinite(run.Cost)));
    }

    private static Scenario Fleet(int microgrid, params string[] overrides)
    {
        var fleet = Given.File(Paths.Fixture("fleet-100.json"), ["solver.gap=1e-6", .. overrides]);
        return fleet with { Microgrids = [fleet.Microgrids[microgrid]] };
    }

    private static Scenario With(Scenario scenario, StochasticStrategy strategy) =>
        scenario with
        {
            Microgrids = [scenario.Microgrids[0] with { Strategy = strategy }],
        };
}
