using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Tests.Statistics;

public class AntitheticTests
{
    private const string Antithetic = "monte_carlo.sampling=antithetic";
    private static readonly RunDesign Paired = new(IsRandom: true, IsPaired: true);

    [Fact]
    public void An_odd_run_mirrors_the_run_before_which_has_its_usual_draws()
    {
        static double[] Demand(Scenario scenario, int run) =>
            AssetDraws.OfRun(scenario, scenario.Microgrids[0], run).Inputs[0];
        var independent = NoisyLoad("normal");
        var paired = NoisyLoad("normal", Antithetic);
        Assert.Equal(Demand(independent, 4), Demand(paired, 4));
        Near.Equal(Demand(independent, 4).Select(demand => 20 - demand), Demand(paired, 5), 1e-12);
    }

    [Fact]
    public void The_interval_is_that_of_the_pairs_means()
    {
        // The pairs' means are 5, 6 and 7, with the deviation 1. Student's quantile for 2 degrees is 4.302653.
        var estimate = Estimate.Of([0, 10, 2, 10, 9, 5], Paired);
        Near.Equal([6 - (4.302653 / Math.Sqrt(3)), 6 + (4.302653 / Math.Sqrt(3))], estimate.Ci95, 1e-5);
        Assert.Equal(Math.Sqrt(94 / 5.0), estimate.Sd.Value, 9);
        Assert.Null(Estimate.Of([0, 10], Paired).Ci95);
    }

    [Fact]
    public async Task The_interval_covers_a_known_mean_in_95_of_100_seeds()
    {
        // A lognormal demand has its mean at the forecast: 10 MW for 4 hours, at 50.
        var scenario = NoisyLoad("lognormal", Antithetic);
        var plans = await scenario.Planned();
        var covered = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var seeded = scenario with { MonteCarlo = scenario.MonteCarlo with { Seed = seed } };
            var runs = await seeded.Run(plans, new Batch(0, 200, 0));
            var interval = Estimate.Of(runs.Microgrids[0].Accounts.Select(own => own.Profit), seeded.Design).Ci95;
            covered += interval[0] <= -2000 && -2000 <= interval[1] ? 1 : 0;
        }

        // Three standard deviations of the count, to either side of 380.
        Assert.InRange(covered, 367, 393);
    }

    [Fact]
    public void A_precision_stops_after_a_whole_pair_however_the_runs_come()
    {
        // Every pair's mean is within 0.01 of 0, though the runs lie 200 apart.
        double[] profits = [.. Enumerable.Range(0, 100).Select(run => run % 2 == 0 ? 100 : -100 + (run % 3 * 0.01))];
        var whole = new PrecisionRule(width: 1, microgrids: 1, firstRun: 0, Paired);
        Assert.Equal(60, whole.Take(0, profits));

        var parted = new PrecisionRule(width: 1, microgrids: 1, firstRun: 0, Paired);
        Assert.Equal(59, parted.Take(0, profits[..59]));
        Assert.False(parted.IsMet);
        Assert.Equal(1, parted.Take(59, profits[59..]));
        Assert.True(parted.IsMet);
    }

    [Fact]
    public void The_partner_of_a_replay_is_left_out_of_the_statistics()
    {
        var scenario = Given.Lone(
            "50",
            "{type: load, name: d, power: {forecast: 10, actual: 11, error: {distribution: normal, sd: 1}}}",
            Antithetic,
            "monte_carlo.runs=10"
        );
        Assert.Equal(2, scenario.FirstCountedRun);
    }

    [Fact]
    public void An_odd_number_of_runs_is_refused() =>
        Assert.Contains(
            "must be even",
            Assert.Throws<InputException>(() => NoisyLoad("normal", Antithetic, "monte_carlo.runs=5")).Message
        );

    private static Scenario NoisyLoad(string distribution, params string[] overrides) =>
        Given.Lone(
            "50, 50, 50, 50",
            $"{{type: load, name: d, power: {{forecast: 10, error: {{distribution: {distribution}, sd: 1}}}}}}",
            overrides
        );
}
