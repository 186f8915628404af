using System.Buffers;
using MathNet.Numerics.Distributions;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Statistics;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// Draws one series for many runs or samples, a period at a time, so that no later outcome exists early.
/// </summary>
internal sealed class SeriesSampler
{
    private readonly UncertainSeries series;
    private readonly Horizon horizon;
    private readonly RandomStream own;
    private readonly RandomStream shared;
    private readonly int first;
    private readonly int count;

    // These fill whole packs.
    private readonly double[] scores;
    private int period;

    private SeriesSampler(
        UncertainSeries series,
        Horizon horizon,
        RandomSeed seed,
        string purpose,
        string[] name,
        int first,
        int count
    )
    {
        this.series = series;
        this.horizon = horizon;
        this.first = first;
        this.count = count;
        period = horizon.First;
        own = new RandomStream(seed, [purpose, .. name]);
        shared = new RandomStream(seed, purpose, "group", series.Error?.Group ?? "");
        scores = new double[series.Error is null ? 0 : Pack.LanesFor(count)];
    }

    /// <summary>For consecutive runs, over the whole study.</summary>
    public static SeriesSampler ForRuns(
        Timeline timeline,
        RandomSeed seed,
        UncertainSeries series,
        string[] name,
        int firstRun,
        int runs
    ) => new(series, timeline.Whole, seed, "run", name, firstRun, runs);

    /// <summary>A study's runs, or else the planners' own draws, which never show an actual.</summary>
    public static SeriesSampler ForStudy(
        Timeline timeline,
        MonteCarloSettings settings,
        UncertainSeries series,
        string[] name,
        int firstRun,
        int runs,
        bool isForPlanning
    ) =>
        ForRuns(
            timeline,
            settings.SeedFor(isForPlanning),
            isForPlanning ? series with { Actual = null } : series,
            name,
            firstRun,
            runs
        );

    /// <summary>
    /// A planner's Latin hypercube sample of a day, by period and then by sample. It never sees an actual, nor any
    /// run's draws. Dependent scores are drawn first, and each period's are then replaced, rank for rank, by the
    /// middles of equally likely strata; so every period is stratified and the dependence is kept.
    /// </summary>
    public static double[][] LatinHypercube(
        RandomSeed seed,
        UncertainSeries series,
        string[] name,
        Horizon day,
        int samples
    )
    {
        var sampler = new SeriesSampler(series, day, seed, "plan", name, 0, samples);
        var strata = Strata(samples);
        return day.Map(t =>
        {
            var forecast = series.Forecast[day.First + t];
            var outcomes = new double[samples];
            if (series.Error is not { } error)
            {
                Array.Fill(outcomes, forecast);
                return outcomes;
            }

            sampler.AdvanceScores(error, day.First + t);
            var outcome = error.Outcome(day.Timeline, day.First + t, forecast);
            foreach (var (rank, sample) in Enumerable.Range(0, samples).OrderBy(k => sampler.scores[k]).Index())
            {
                outcomes[sample] = outcome(strata[rank]);
            }

            return outcomes;
        });
    }

    /// <summary>The scores at the middles of equally likely strata, rising.</summary>
    public static double[] Strata(int count) =>
        [.. Enumerable.Range(0, count).Select(k => Normal.InvCDF(0, 1, (k + 0.5) / count))];

    /// <summary>Gives the next period's outcome in each run.</summary>
    public void DrawNext(Span<double> outcomes)
    {
        var t = period++;
        if (series.Error is not { } error)
        {
            outcomes.Fill((series.Actual ?? series.Forecast)[t]);
            return;
        }

        ProcessorCache.Fetch<double>(scores);
        ProcessorCache.Fetch<double>(outcomes);
        AdvanceScores(error, t);
        error.Outcomes(horizon.Timeline, t, series.Forecast[t], scores, outcomes[..count]);
        if (first == 0 && series.Actual is { } actual)
        {
            outcomes[0] = actual[t];
        }
    }

    /// <summary>
    /// Eq. (E1): AR(1) with unit variance from the start, z(t) = a z(t−1) + √(1 − a²) e(t). A group supplies part of e.
    /// </summary>
    private void AdvanceScores(ErrorModel error, int t)
    {
        var correlation = t == horizon.First ? 0 : error.LagCorrelation(horizon.Timeline, t);
        var groupShare = error.Group is null ? 0 : error.Correlation ?? 1;
        var innovationVariance = 1 - (correlation * correlation);
        var fromOwn = Math.Sqrt(innovationVariance * (1 - groupShare));
        var fromGroup = Math.Sqrt(innovationVariance * groupShare);
        foreach (ref var score in Pack.In(scores))
        {
            score *= correlation;
        }

        var room = ArrayPool<double>.Shared.Rent(2 * scores.Length);
        AddNoise(own, fromOwn, t, room);
        AddNoise(shared, fromGroup, t, room);
        ArrayPool<double>.Shared.Return(room);
    }

    /// <summary>Adds a multiple of a standard normal number to each score.</summary>
    private void AddNoise(RandomStream stream, double factor, int t, double[] room)
    {
        if (factor > 0)
        {
            var normals = Pack.In(room.AsSpan(0, scores.Length));
            for (var k = 0; k < normals.Length; k++)
            {
                normals[k] = stream.Uniforms(first + (k * Pack.Width), t);
            }

            NormalQuantile.Apply(normals, Pack.In(room.AsSpan(scores.Length, scores.Length)));
            var packs = Pack.In(scores);
            for (var k = 0; k < packs.Length; k++)
            {
                packs[k] += factor * normals[k];
            }
        }
    }
}
