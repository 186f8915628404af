namespace MicrogridMarket.Statistics;

/// <summary>Statistics of outcomes that are not equally likely.</summary>
internal static class Weighted
{
    public static double Sum(IEnumerable<double> values, IEnumerable<double> weights) =>
        values.Zip(weights, (value, weight) => value * weight).Sum();

    /// <summary>The same for each element of several arrays.</summary>
    public static double[] Sum(IEnumerable<double[]> arrays, IEnumerable<double> weights)
    {
        double[]? sums = null;
        foreach (var (values, weight) in arrays.Zip(weights))
        {
            sums ??= new double[values.Length];
            for (var k = 0; k < sums.Length; k++)
            {
                sums[k] += values[k] * weight;
            }
        }

        return sums ?? [];
    }

    /// <summary>
    /// The mean of the lowest share of the outcomes (CVaR). The one that straddles the tail's edge counts in part.
    /// </summary>
    public static double LowerTailMean(IEnumerable<double> values, IEnumerable<double> probabilities, double share)
    {
        var sum = 0.0;
        var left = share;
        foreach (
            var (value, probability) in values
                .Zip(probabilities)
                .OrderBy(outcome => outcome.First)
                .TakeWhile(_ => left > 0)
        )
        {
            sum += value * Math.Min(probability, left);
            left -= probability;
        }

        return sum / share;
    }
}
