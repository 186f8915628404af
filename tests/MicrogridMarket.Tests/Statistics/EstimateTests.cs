using MicrogridMarket.Statistics;

namespace MicrogridMarket.Tests.Statistics;

public class EstimateTests
{
    [Fact]
    public void The_numbers_1_to_30_give_the_textbook_values()
    {
        // Their variance is 30 × 31 / 12, and Student's t at 29 degrees is 2.04523. The worst 5 % are one and a half
        // runs.
        var estimate = Estimate.Of(Enumerable.Range(1, 30).Reverse().Select(value => (double)value));
        var half = 2.04523 * Math.Sqrt(77.5 / 30);
        Near.Equal(
            [15.5, Math.Sqrt(77.5), 15.5 - half, 15.5 + half, 2.45, 2 / 1.5],
            [estimate.Mean, estimate.Sd.Value, .. estimate.Ci95, estimate.P05, estimate.Cvar05],
            1e-5
        );
    }

    [Fact]
    public async Task The_interval_covers_a_known_mean_for_about_95_percent_of_400_seeds()
    {
        // Load and price errors are independent with mean 0, so the mean profit is -(50 + 70) × 10.
        var scenario = Given.Lone(
            "50, 70",
            "{type: load, name: d, power: {forecast: 10, error: "
                + "{distribution: lognormal, sd: 1, autocorrelation: 0.5}}}",
            "grid.real_time_price={forecast: [50, 70], error: {distribution: normal, sd: 10}}"
        );
        var plans = await scenario.Planned();
        var covered = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var result = await (scenario with { MonteCarlo = new() { Seed = seed } }).Run(plans, new(0, 40, 0));
            covered += Estimate.Of(result.Profits(0)).Ci95 is [<= -1200, >= -1200] ? 1 : 0;
        }

        // 380 are expected, with a standard deviation of 4.4.
        Assert.InRange(covered, 369, 391);
    }

    [Fact]
    public void One_run_has_no_interval_unless_nothing_is_random()
    {
        Assert.Null(Estimate.Of([4]).Ci95);
        Assert.Equal([4, 4], Estimate.Of([4], design: false).Ci95);
    }
}
