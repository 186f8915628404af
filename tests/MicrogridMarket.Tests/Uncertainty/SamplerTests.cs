using MathNet.Numerics.Statistics;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Uncertainty;

public class SamplerTests
{
    private const int Runs = 100_000;
    private static readonly Scenario Setup = Given.Lone("0, 0, 0", "{type: load, name: d, power: 1}");

    [Fact]
    public void Normal_errors_have_their_mean_spread_and_autocorrelation_from_the_first_period()
    {
        var periods = Sample(new NormalError { Sd = 12, Autocorrelation = 0.7 }, forecast: -50);
        Assert.All(periods, values =>
            Near.Equal([-50, 12, 0], [values.Mean(), values.StandardDeviation(), values.Skewness()], 0.15)
        );
        Near.Equal(
            [0.7, 0.49],
            [Correlation.Pearson(periods[0], periods[1]), Correlation.Pearson(periods[0], periods[2])],
            0.01
        );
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
        var scenario = Given.Lone(
            "0",
            $"{{type: load, name: d, power: {{forecast: 1, {Error}}}}}, {{type: "
                + $"wind, name: w, capacity: 3, availability: {{forecast: 0.5, {Error}}}}}"
        );
        var draws = Enumerable
            .Range(0, 200)
            .Select(run => AssetDraws.OfRun(scenario, scenario.Microgrids[0], run).Inputs)
            .ToList();
        Assert.Equal(
            (0, 0, 3),
            (draws.Min(run => run[0][0]), draws.Min(run => run[1][0]), draws.Max(run => run[1][0]))
        );
    }

    [Fact]
    public void A_series_draws_depend_only_on_the_seed_the_run_and_its_name()
    {
        const string Power = "power: {forecast: 1, error: {distribution: normal, sd: 0.1}}";
        var small = Given.Lone("0, 0", $"{{type: load, name: d, {Power}}}");
        var large = Given.Lone("0, 0", $"{{type: load, name: other, {Power}}}, {{type: load, name: d, {Power}}}");
        double[] Draws(Scenario scenario, int asset, int run = 3) =>
            AssetDraws.OfRun(scenario, scenario.Microgrids[0], run).Inputs[asset];
        Assert.Equal(Draws(small, 0), Draws(large, 1));
        Assert.NotEqual(Draws(small, 0), Draws(large, 0));
        Assert.NotEqual(Draws(small, 0), Draws(small, 0, run: 4));
        Assert.NotEqual(Draws(small, 0), Draws(small with { MonteCarlo = new MonteCarloSettings { Seed = 2 } }, 0));
    }

    [Fact]
    public void Run_0_replays_the_actual_and_later_runs_sample_or_replay_too()
    {
        var scenario = Given.Lone(
            "0",
            "{type: load, name: a, power: {forecast: 1, actual: 7, error: {distribution: "
                + "normal, sd: 0.1}}}, {type: load, name: b, power: {forecast: 1, actual: 9}}"
        );
        double[] Draws(int run) =>
            [.. AssetDraws.OfRun(scenario, scenario.Microgrids[0], run).Inputs.Select(asset => asset[0])];
        Assert.Equal([7, 9], Draws(0));
        Near.Equal([1, 9], Draws(1), 0.5);
    }

    [Fact]
    public void Weibull_and_beta_errors_match_their_laws()
    {
        // Shape 2 is Rayleigh's law, with sd = mean × sqrt(4 / π - 1). Mean 0.2 and sd 0.1 are Beta(3, 12), with
        // skewness 12 / 17.
        var speeds = Sample(new WeibullError { Shape = 2 }, forecast: 8)[0];
        Near.Equal(
            [8, 8 * Math.Sqrt((4 / Math.PI) - 1), 0.6311],
            [speeds.Mean(), speeds.StandardDeviation(), speeds.Skewness()],
            0.04
        );
        var sun = Sample(new BetaError { Sd = 100, Max = 1000 }, forecast: 200, runs: 30_000)[0];
        Near.Equal([200, 100, 1200 / 17.0], [sun.Mean(), sun.StandardDeviation(), 100 * sun.Skewness()], 4);
    }

    [Fact]
    public void Kumars_deviation_grows_with_the_square_root_of_the_forecast() =>
        Assert.Equal(0.7 * 20, Sample(new NormalError { SqrtSd = 0.7 }, forecast: 400)[0].StandardDeviation(), 0.1);

    [Fact]
    public void A_group_correlates_its_members_and_no_others()
    {
        double[] Draws(string name, string group, double? share) =>
            Sample(
                new NormalError
                {
                    Sd = 1,
                    Autocorrelation = 0.6,
                    Group = group,
                    Correlation = share,
                },
                0,
                name: name
            )[2];
        Assert.Equal(Draws("a", "coast", null), Draws("b", "coast", null));
        Near.Equal(
            [0.8, 0.4, 0, 1],
            [
                Correlation.Pearson(Draws("a", "coast", 0.8), Draws("b", "coast", 0.8)),
                Correlation.Pearson(Draws("a", "coast", 0.8), Draws("b", "coast", 0.2)),
                Correlation.Pearson(Draws("a", "coast", 0.8), Draws("b", "hills", 0.8)),
                Draws("a", "coast", 0.8).StandardDeviation(),
            ],
            0.012
        );
    }

    [Fact]
    public void Basus_laws_give_the_recomputed_masses_and_means_through_the_power_curves()
    {
        // Weibull scale 9 has the mean 9 Γ(1.5). The lognormal's mean is exp(5.2 + 0.18), and its relative sd
        // sqrt(exp(0.36) - 1).
        var scenario = Given.Lone(
            "0",
            "{type: wind, name: w, capacity: 6, wind_speed: {forecast: "
                + "7.976042, error: {distribution: weibull, shape: 2}}}, "
                + "{type: solar, name: s, capacity: 6, irradiance: {forecast: "
                + "217.02228, error: {distribution: lognormal, relative_sd: 0.658278}}}"
        );
        var draws = new AssetDraws(scenario, scenario.Microgrids[0], 0, Runs);
        draws.Advance();
        double[] Power(int asset) => [.. Enumerable.Range(0, Runs).Select(run => draws[asset, run])];
        Near.Equal(
            [0.105606, 0.088498],
            [Power(0).Count(power => power == 0) / (double)Runs, Power(0).Count(power => power == 6) / (double)Runs],
            0.003
        );
        Near.Equal([2.649159, 1.240036], [Power(0).Mean(), Power(1).Mean()], 0.02);
        Near.Equal(
            [2.649159, 1.240036],
            scenario.Microgrids[0].Assets.Select(asset => asset.Input.Forecast(scenario.Timeline.Whole)[0]),
            0.004
        );
    }

    [Fact]
    public void Zhous_wind_curve_is_quadratic()
    {
        var scenario = Given.Lone(
            "0, 0, 0, 0",
            "{type: wind, name: w, capacity: 2, cut_in: 3, rated_speed: "
                + "13, cut_out: 20, curve_exponent: 2, wind_speed: [2, 7, 20, 21]}"
        );
        Near.Equal([0, 2 * 40 / 160.0, 2, 0], scenario.Microgrids[0].Assets[0].Input.Forecast(scenario.Timeline.Whole));
    }

    [Fact]
    public void Empirical_errors_replay_whole_past_days_with_equal_chances()
    {
        // Day d's error is d + hour / 100. The file starts at noon, so its first day is not whole.
        using var scratch = new Scratch();
        var rows = Enumerable
            .Range(12, 84)
            .Select(k =>
                FormattableString.Invariant(
                    $"2024-01-0{1 + (k / 24)}T{k % 24:00}:00Z,5,{5 + (k / 24) + (k % 24 / 100.0)}"
                )
            );
        scratch.Write("past.csv", string.Join("\n", rows.Prepend("time,expected,measured")));
        scratch.Write(
            "scenario.yaml",
            Given.LoneText(
                "0",
                "{type: load, name: d, power: {forecast: 10, error: {distribution: "
                    + "empirical, history: {file: past.csv, forecast: expected, actual: measured}}}}"
            )
        );
        var read = Given.File(scratch.Folder, "time.periods=48", "grid.day_ahead_price=0");
        var scenario = ScenarioReader.FromJson<Scenario>(ScenarioWriter.ToJson(read, Catalog.Default), Catalog.Default);
        var paths = Enumerable
            .Range(0, 1800)
            .Select(run => AssetDraws.OfRun(scenario, scenario.Microgrids[0], run).Inputs[0])
            .ToList();

        Assert.All(paths, path =>
            Near.Equal(Enumerable.Range(0, 48).Select(t => path[t / 24 * 24] + (t % 24 / 100.0)), path)
        );
        var pairs = paths.CountBy(path => (path[0], path[24])).OrderBy(pair => pair.Key).ToList();
        Assert.Equal(
            from first in new[] { 11.0, 12, 13 }
            from second in new[] { 11.0, 12, 13 }
            select (first, second),
            pairs.Select(pair => pair.Key)
        );
        Assert.All(pairs, pair => Assert.InRange(pair.Value, 150, 250));
    }

    [Fact]
    public void A_Latin_hypercube_has_one_sample_in_each_stratum_and_keeps_the_autocorrelation()
    {
        var series = new UncertainSeries
        {
            Forecast = 0,
            Actual = 99,
            Error = new NormalError { Sd = 1, Autocorrelation = 0.7 },
        };
        var periods = SeriesSampler.LatinHypercube(Setup.MonteCarlo.Seed, series, ["test"], Setup.Timeline.Whole, 4000);
        Assert.All(periods, values =>
            Assert.Equal(
                Enumerable.Range(0, 4000),
                values.Select(value => (int)(4000 * MathNet.Numerics.Distributions.Normal.CDF(0, 1, value))).Order()
            )
        );
        Assert.Equal(0.7, Correlation.Pearson(periods[1], periods[2]), 0.03);
    }

    private static double[][] Sample(ErrorModel error, double forecast, int runs = Runs, string name = "test")
    {
        var sampler = SeriesSampler.ForRuns(
            Setup.Timeline,
            Setup.MonteCarlo.Seed,
            new UncertainSeries { Forecast = forecast, Error = error },
            [name],
            0,
            runs
        );
        double[][] periods = [new double[runs], new double[runs], new double[runs]];
        Array.ForEach(periods, values => sampler.DrawNext(values));
        return periods;
    }
}
