using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace MicrogridMarket.Statistics;

/// <summary>What a sample of runs says about one quantity.</summary>
/// <param name="Mean">The sample mean.</param>
/// <param name="Sd">The sample standard deviation; null if one random run is all there is.</param>
/// <param name="Ci95">Student's 95 % confidence interval for the mean; null likewise.</param>
/// <param name="P05">The 5 % quantile, interpolated as NumPy and R do by default.</param>
/// <param name="Cvar05">The mean of the lowest 5 % of the runs.</param>
public sealed record Estimate(double Mean, double? Sd, double[]? Ci95, double P05, double Cvar05)
{
    // The quantile and the CVaR cover this share of the runs.
    internal const double TailShare = 0.05;

    // A two-sided 95 % interval ends at this quantile.
    private const double UpperQuantile = 0.975;

    /// <summary>
    /// The standard deviation that independent runs would need to have, to give a mean as precise as this.
    /// </summary>
    internal double? EffectiveSd
    {
        get => field ?? Sd;
        private init;
    }

    /// <summary>Independent runs: see <see cref="Of(IEnumerable{double}, RunDesign, int)"/>.</summary>
    internal static Estimate Of(IEnumerable<double> sample) => Of(sample, design: true);

    /// <param name="sample">At least one value, in the order of the runs.</param>
    /// <param name="design">How those depend on one another.</param>
    /// <param name="intervals">How many such intervals must all hold at once, by Bonferroni's bound.</param>
    internal static Estimate Of(IEnumerable<double> sample, RunDesign design, int intervals = 1)
    {
        var values = sample.ToArray();
        var mean = ArrayStatistics.Mean(values);
        double? sd =
            values.Length > 1 ? ArrayStatistics.StandardDeviation(values)
            : design.IsRandom ? null
            : 0;
        var groups = (values.Length + design.RunsInAGroup - 1) / design.RunsInAGroup;
        var sdOfGroups = design.IsPaired && sd > 0 ? SdOfPairs(values, mean) : sd;
        var half = sdOfGroups > 0 ? HalfWidth(sdOfGroups.Value, groups, intervals) : sdOfGroups;
        var (quantile, tailMean) = LowerTail(values);
        return new Estimate(mean, sd, half is { } width ? [mean - width, mean + width] : null, quantile, tailMean)
        {
            EffectiveSd = design.IsPaired ? sdOfGroups * Math.Sqrt((double)values.Length / groups) : null,
        };
    }

    /// <summary>
    /// Independent runs: see <see cref="OfDifference(IEnumerable{double}, IEnumerable{double}, RunDesign, int)"/>.
    /// </summary>
    internal static Estimate OfDifference(IEnumerable<double> sample, IEnumerable<double> against) =>
        OfDifference(sample, against, design: true);

    /// <summary>One sample less another on the same draws, over the runs that both have.</summary>
    internal static Estimate OfDifference(
        IEnumerable<double> sample,
        IEnumerable<double> against,
        RunDesign design,
        int intervals = 1
    ) => Of(sample.Zip(against, (own, other) => own - other), design, intervals);

    /// <summary>Half the width of the 95 % confidence interval for a mean.</summary>
    /// <param name="sd">The sample's standard deviation.</param>
    /// <param name="count">Its size.</param>
    /// <param name="intervals">How many such intervals must all hold at once, by Bonferroni's bound.</param>
    internal static double HalfWidth(double sd, int count, int intervals = 1) =>
        StudentT.InvCDF(0, 1, count - 1, 1 - ((1 - UpperQuantile) / intervals)) * sd / Math.Sqrt(count);

    /// <summary>
    /// Eq. (E5): the standard deviation of the means of pairs. A last run with no partner has half a pair's weight. It
    /// is null for a single pair.
    /// </summary>
    private static double? SdOfPairs(double[] values, double mean)
    {
        var pairs = (values.Length + 1) / 2;
        var squares = values.Chunk(2).Sum(pair => Math.Pow(pair.Sum() - (pair.Length * mean), 2));
        return pairs > 1 ? Math.Sqrt(squares / (pairs - 1)) * pairs / values.Length : null;
    }

    /// <summary>Only the lowest values are sorted, since that is most of the work of a long study's summary.</summary>
    private static (double Quantile, double Mean) LowerTail(double[] values)
    {
        var place = TailShare * (values.Length - 1);
        var count = Math.Min(values.Length, (int)place + 2);

        // This leaves the lowest values at the start.
        ArrayStatistics.OrderStatisticInplace(values, count);
        var lowest = count < values.Length ? values[..count] : values;
        Array.Sort(lowest);
        var below = lowest[(int)place];
        var quantile = below + ((place - (int)place) * (lowest[count - 1] - below));

        // The value that straddles the tail's edge counts in part.
        var width = TailShare * values.Length;
        var whole = Math.Min((int)width, count - 1);
        return (quantile, (lowest.Take(whole).Sum() + ((width - whole) * lowest[whole])) / width);
    }
}
