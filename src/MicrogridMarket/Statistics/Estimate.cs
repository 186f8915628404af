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

    /// <param name="sample">At least one value.</param>
    /// <param name="isRandom">False if every run is known to be the same.</param>
    internal static Estimate Of(IEnumerable<double> sample, bool isRandom = true)
    {
        var values = sample.ToArray();
        var mean = ArrayStatistics.Mean(values);
        double? sd =
            values.Length > 1 ? ArrayStatistics.StandardDeviation(values)
            : isRandom ? null
            : 0;
        var half = sd > 0 ? HalfWidth(sd.Value, values.Length) : sd;
        var (quantile, tailMean) = LowerTail(values);
        return new Estimate(mean, sd, half is { } width ? [mean - width, mean + width] : null, quantile, tailMean);
    }

    /// <summary>One sample less another on the same draws, over the runs that both have.</summary>
    internal static Estimate OfDifference(
        IEnumerable<double> sample,
        IEnumerable<double> against,
        bool isRandom = true
    ) => Of(sample.Zip(against, (own, other) => own - other), isRandom);

    /// <summary>Half the width of the 95 % confidence interval for a mean.</summary>
    /// <param name="sd">The sample's standard deviation.</param>
    /// <param name="count">Its size.</param>
    /// <param name="intervals">How many such intervals must all hold at once, by Bonferroni's bound.</param>
    internal static double HalfWidth(double sd, int count, int intervals = 1) =>
        StudentT.InvCDF(0, 1, count - 1, 1 - ((1 - UpperQuantile) / intervals)) * sd / Math.Sqrt(count);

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
