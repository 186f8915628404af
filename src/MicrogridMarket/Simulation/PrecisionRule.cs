using MicrogridMarket.Statistics;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Says when the profits are known well enough. It looks at every run in order, so batches cannot move the stop.
/// </summary>
/// <param name="width">The widest 95 % interval that will do.</param>
/// <param name="microgrids">How many there are.</param>
/// <param name="firstRun">The first run that counts in the statistics.</param>
/// <param name="design">Whether the runs come in pairs. It then stops only after a whole one.</param>
internal sealed class PrecisionRule(double width, int microgrids, int firstRun, RunDesign design)
{
    // With fewer runs, or pairs of runs, a spread that is small by luck would stop many studies early.
    private const int MinRuns = 30;

    // This is just below the normal distribution's 97.5 % quantile.
    private const double NormalQuantile = 1.959;

    private readonly RunningMean[] profits = [.. Enumerable.Range(0, microgrids).Select(_ => new RunningMean(design))];

    public bool IsMet { get; private set; }

    /// <summary>Takes the next runs, and returns how many of them are needed.</summary>
    /// <param name="first">The first of them.</param>
    /// <param name="next">Their profits, by microgrid and then by run.</param>
    public int Take(int first, double[] next)
    {
        var runs = next.Length / profits.Length;
        for (var r = Math.Max(0, firstRun - first); r < runs; r++)
        {
            foreach (var (i, own) in profits.Index())
            {
                own.Add(next[(i * runs) + r]);
            }

            // The normal interval is the narrower, and far quicker to rule a run out with.
            var count = profits[0].Count;
            var sd = profits.Max(own => own.Sd);
            IsMet =
                count >= MinRuns
                && profits[0].IsComplete
                && 2 * NormalQuantile * sd / Math.Sqrt(count) <= width
                && 2 * Estimate.HalfWidth(sd, count) <= width;
            if (IsMet)
            {
                return r + 1;
            }
        }

        return runs;
    }
}
