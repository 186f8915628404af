using MathNet.Numerics.Statistics;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Uncertainty;

public class SamplerTests
{
    private const int Runs = 100_000;

    [Fact]
    public void Normal_errors_have_their_mean_spread_and_autocorrelation_from_the_first_period()
    {
        var periods = Sample(new NormalError { Sd = 12, Autocorrelation = 0.7 }, forecast: -50);
        Assert.All(periods, values => Near.Equal([-50, 12, 0], [values.Mean(), values.StandardDeviation(), values.Skewness()], 0.15));
        Near.Equal([0.7, 0.49], [Correlation.Pearson(periods[0], periods[1]), Correlation.Pearson(periods[0], periods[2])], 0.01);
        Assert.Equal(0, Correlation.Pearson(periods[0][1..], periods[0][..^1]), 0.012);
    }

    [Fact]
    public void Lognormal_errors_have_their_mean_at_the_forecast()
    {
        // With a coefficient of variation c, the median is mean / sqrt(1 + c²) and the skewness 3c + c³.
        var values = Sample(new LognormalError { RelativeSd = 0.3 }, forecast: 2)[1];
        Near.Equal([2, 0.6, 2 / Math.Sqrt(1.09)], [values.Mean(), values.StandardDeviation(), values.Median()], 0.008);
        Assert.Equal(0.927, values.Skewness(), 0.06);
    }

    [Fact]
    public void Draws_are_kept_physical()
    {
        const string Error = "error: {distribution: normal, sd: 5}";
        var scenario = Given.Lone("0", $"{{type: load, name: d, power: {{forecast: 1, {Error}}}}}, {{type: wind, name: w, capacity: 3, availability: {{forecast: 0.5, {Error}}}}}");
        var draws = Enumerable.Range(0, 200).Select(run => AssetDraws.OfRun(scenario, scenario.Microgrids[0], run)).ToList();
        Assert.Equal((0, 0, 3), (draws.Min(run => run[0][0]), draws.Min(run => run[1][0]), draws.Max(run => run[1][0])));
    }

    [Fact]
    public void A_series_draws_depend_only_on_the_seed_the_run_and_its_name()
    {
        const string Power = "power: {forecast: 1, error: {distribution: normal, sd: 0.1}}";
        var small = Given.Lone("0, 0", $"{{type: load, name: d, {Power}}}");
        var large = Given.Lone("0, 0", $"{{type: load, name: other, {Power}}}, {{type: load, name: d, {Power}}}");
        double[] Draws(Scenario scenario, int asset, int run = 3) => AssetDraws.OfRun(scenario, scenario.Microgrids[0], run)[asset];
        Assert.Equal(Draws(small, 0), Draws(large, 1));
        Assert.NotEqual(Draws(small, 0), Draws(large, 0));
        Assert.NotEqual(Draws(small, 0), Draws(small, 0, run: 4));
        Assert.NotEqual(Draws(small, 0), Draws(small with { MonteCarlo = new MonteCarloSettings { Seed = 2 } }, 0));
    }

    [Fact]
    public void Run_0_replays_the_actual_and_later_runs_sample_or_replay_too()
    {
        var scenario = Given.Lone(
            "0", "{type: load, name: a, power: {forecast: 1, actual: 7, error: {distribution: normal, sd: 0.1}}}, {type: load, name: b, power: {forecast: 1, actual: 9}}");
        double[] Draws(int run) => [.. AssetDraws.OfRun(scenario, scenario.Microgrids[0], run).Select(asset => asset[0])];
        Assert.Equal([7, 9], Draws(0));
        Near.Equal([1, 9], Draws(1), 0.5);
    }

    private static double[][] Sample(ErrorModel error, double forecast)
    {
        var sampler = new SeriesSampler(new UncertainSeries { Forecast = forecast, Error = error }, new RandomStream(1, "test"), 0, Runs);
        double[][] periods = [new double[Runs], new double[Runs], new double[Runs]];
        Array.ForEach(periods, values => sampler.DrawNext(values));
        return periods;
    }
}
