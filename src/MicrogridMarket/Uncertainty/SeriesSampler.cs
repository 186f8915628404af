using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>Draws one series for consecutive runs, a period at a time, so that no later outcome exists early.</summary>
internal sealed class SeriesSampler(UncertainSeries series, RandomStream stream, int firstRun, int runs)
{
    private readonly double[] scores = new double[series.Error is null ? 0 : runs];
    private int period;

    /// <summary>One run's outcomes over the whole study.</summary>
    public static double[] Path(UncertainSeries series, RandomStream stream, int run, Timeline timeline)
    {
        var sampler = new SeriesSampler(series, stream, run, 1);
        var path = new double[timeline.Count];
        for (var t = 0; t < path.Length; t++)
        {
            sampler.DrawNext(path.AsSpan(t, 1));
        }

        return path;
    }

    /// <summary>Gives the next period's outcome in each run.</summary>
    public void DrawNext(Span<double> outcomes)
    {
        var t = period++;
        if (series.Error is not { } error)
        {
            outcomes.Fill((series.Actual ?? series.Forecast)[t]);
            return;
        }

        // AR(1) with unit variance from the start: z(t) = a z(t-1) + sqrt(1 - a²) e(t).
        var memory = t == 0 ? 0 : error.Autocorrelation;
        var novelty = Math.Sqrt(1 - (memory * memory));
        var outcome = error.Outcome(t, series.Forecast[t]);
        for (var r = 0; r < scores.Length; r++)
        {
            scores[r] = (memory * scores[r]) + (novelty * stream.StandardNormal(firstRun + r, t));
            outcomes[r] = outcome(scores[r]);
        }

        if (firstRun == 0 && series.Actual is { } actual)
        {
            outcomes[0] = actual[t];
        }
    }
}
