using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;
using MicrogridMarket.Strategies;

namespace MicrogridMarket.Tests.Strategies;

public class RehearsalTests
{
    private const string Stochastic = "microgrids.town.strategy=stochastic";

    [Fact]
    public async Task It_buys_ahead_against_scarcity_that_only_its_neighbour_causes()
    {
        // The works' load passes the feeder's room in half the runs, and the diesel then sets the price at 250.
        // Day-ahead the price is 50, so real time is dearer by 100 on average, and the penalty is 10. The town buys all
        // it may use.
        var (plain, rehearsed, plan) = await Both(
            """
            grid: {day_ahead_price: 50, import_limit: 3.3}
            market: {deviation_penalty: 10}
            microgrids:
              - name: town
                assets: [{type: load, name: d, power: {forecast: 1, error: {distribution: normal, sd: 0.05}}}]
              - name: works
                assets:
                  - {type: load, name: d, power: {forecast: 2, error: {distribution: normal, sd: 0.8}}}
                  - {type: generator, name: g, max_power: 5, cost: 250}
            """
        );
        Assert.InRange(plan.DayAheadEnergyIn(0), -1.2, -1.08);
        Assert.True(Estimate.OfDifference(rehearsed, plain).Ci95[0] > 0);
        Assert.InRange(plan.Profit(), rehearsed.Average() - 2, rehearsed.Average() + 2);
    }

    [Fact]
    public async Task It_commits_a_second_unit_against_an_outage()
    {
        // The spare costs 20 to keep on. Without it, a tenth of the runs lose 1 MWh at 3,000; with it, that costs 150.
        var (plain, rehearsed, plan) = await Both(
            """
            microgrids:
              - name: town
                value_of_lost_load: 3000
                assets:
                  - {type: load, name: d, power: 1}
                  - {type: generator, name: main, max_power: 1, cost: 100, outage: 0.1}
                  - {type: generator, name: spare, max_power: 1, cost: {constant: 20, linear: 150}}
            """
        );
        Assert.Equal([true], plan.Assets[2].On);
        Assert.Equal([-170, -120], rehearsed.Select(profit => Math.Round(profit, 3)).Distinct().Order());
        Assert.Equal(-3000, plain.Min(), 1e-6);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public async Task It_leaves_a_unit_off_if_that_can_start_in_time(int notice, bool isOn)
    {
        var (_, _, plan) = await Both(
            $$"""
            version: 2
            microgrids:
              - name: town
                value_of_lost_load: 3000
                assets:
                  - {type: load, name: d, power: {forecast: 0.9, error: {distribution: normal, sd: 0.1} } }
                  - {type: generator, name: main, max_power: 1, cost: 100}
                  - {type: generator, name: spare, max_power: 1, cost: {constant: 10, linear: 150},
                     start_up_hours: {{notice}} }
            """
        );
        Assert.Equal([isOn], plan.Assets[2].On);
    }

    [Fact]
    public async Task Rehearsals_see_neither_the_actuals_nor_the_runs()
    {
        static Scenario With(double actual) =>
            Given.Lone(
                "50",
                $"{{type: load, name: d, power: {{forecast: 10, actual: {actual}, error: {{distribution: "
                    + $"normal, sd: 2}}}}}}",
                $"grid.real_time_price={{forecast: 60, actual: {actual}}}",
                "market.deviation_penalty=20",
                "microgrids.m.strategy={type: stochastic, samples: 20, rehearsals: 400}"
            );
        var scenario = With(actual: 5);
        var plans = await scenario.Planned();
        var other = (await With(actual: 15).Planned()).Plans[0];
        Assert.Equal(
            (other.Profit(), other.DayAheadEnergyIn(0)),
            (plans.Plans[0].Profit(), plans.Plans[0].DayAheadEnergyIn(0))
        );

        var batch = new Batch(1, 2000, 0);
        var runs = (await scenario.Run(plans, batch)).Profits(0);
        var rehearsals = (await scenario.Run(plans, batch with { IsRehearsal = true })).Profits(0);
        Assert.Equal(0, MathNet.Numerics.Statistics.Correlation.Pearson(runs, rehearsals), 0.07);
    }

    [Theory]
    [Trait(Suite.Name, Suite.Slow)]
    [InlineData("campus", 0)]
    [InlineData("village", 1)]
    public async Task On_the_starter_study_it_gains_on_average_and_caution_does_not_harm_the_tail(
        string name,
        int index
    )
    {
        async Task<double[]> Profits(string strategy) =>
            (
                await Given
                    .File(Paths.InRepository("scenarios/starter"), $"microgrids.{name}.strategy={strategy}")
                    .Run(runs: 1000)
            ).Profits(index);
        var plain = await Profits("deterministic");
        var neutral = await Profits("stochastic");
        var cautious = Tail.Scores(await Profits("{type: stochastic, cvar_weight: 0.8}"), 0.05);
        Assert.True(Estimate.OfDifference(neutral, plain).Ci95[0] > 0);
        Assert.True(Estimate.OfDifference(cautious, Tail.Scores(plain, 0.05)).Ci95[0] > 0);
        Assert.True(Estimate.OfDifference(cautious, Tail.Scores(neutral, 0.05)).Ci95[1] >= 0);
    }

    [Fact]
    public void Reduction_keeps_the_weight_and_the_mean_of_the_tail()
    {
        // Of the profits 0 to 99, the worst 5 average 2, and the best 5 average 97.
        double[] values = [.. Enumerable.Range(0, 100).Select(k => (double)(k * 37 % 100))];
        var strata = StratifiedReduction.Reduce(
            Array.ConvertAll(values, value => new[] { value }),
            values,
            keep: 10,
            tail: 0.05
        );
        var kept = new SampledSeries([values], [49.5], Min: 0, Max: 99).ReducedTo(strata)[0];
        double[] probabilities = [.. strata.SelectMany(stratum => stratum.Kept, (_, each) => each.Weight / 100.0)];
        Assert.Equal(10, kept.Length);
        Assert.Equal(2, Weighted.LowerTailMean(kept, probabilities, 0.05), 1e-9);
        Assert.Equal(97, kept.Max(), 1e-9);
        Assert.Equal(49.5, Weighted.Sum(kept, probabilities), 1e-9);
    }

    [Theory]
    [InlineData(0.95, 2.062713)]
    [InlineData(0.99, 2.665214)]
    [InlineData(0.5, 0.797885)]
    public void A_schedules_CVaR_is_that_of_the_error_law(double level, double standardDeviations)
    {
        // Four prices with an sd of 20 make a cost with an sd of 40. The factors are the normal density over the tail.
        var scenario = Given.Lone(
            "0, 0, 0, 0",
            "{type: load, name: d, power: 1}",
            "grid.day_ahead_price={forecast: 100, error: {distribution: normal, sd: 20}}",
            FormattableString.Invariant(
                $"microgrids.m.strategy={{type: stochastic, scenarios: 3, cvar_level: {level}}}"
            )
        );
        Assert.Equal(-400 - (40 * standardDeviations), scenario.Scheduled().Days[0].Amounts["cvar"], 6.0);
    }

    /// <summary>
    /// The town's profits as a deterministic and as a stochastic bidder in one hour, and the latter's plan.
    /// </summary>
    [Fact]
    public async Task A_learner_whose_plan_is_not_revised_learns_as_it_would_with_the_deterministic_plan()
    {
        // Nothing is uncertain but its own choice of markup, so no revision can gain.
        var text = $$"""
            time: { {{Given.Start}}, days: 8 }
            grid: {day_ahead_price: 70}
            microgrids:
              - name: town
                bidding: {type: learning, markups: [0, 0.1, 1]}
                assets: [{type: generator, name: g, max_power: 1, cost: 50, must_run: true}]
            """;

        var plain = await Given.Yaml(text).Run(runs: 20);
        var rehearsed = await Given
            .Yaml(text, "microgrids.town.strategy={type: stochastic, rehearsals: 20}")
            .Run(runs: 20);

        Assert.True(plain.Profits(0).Distinct().Count() > 1);
        Assert.Equal(plain.Profits(0), rehearsed.Profits(0));
    }

    private static async Task<(double[] Plain, double[] Rehearsed, Plan Plan)> Both(string text)
    {
        text += $"\ntime: {{ {Given.Start}, periods: 1 }}";
        var scenario = Given.Yaml(text, Stochastic);
        var plans = await scenario.Planned();
        var rehearsed = await scenario.Run(plans, new Batch(0, 1000, 0));
        return ((await Given.Yaml(text).Run(runs: 1000)).Profits(0), rehearsed.Profits(0), plans.Plans[0]);
    }
}
