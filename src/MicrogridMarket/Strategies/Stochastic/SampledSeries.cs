using MicrogridMarket.Statistics;

namespace MicrogridMarket.Strategies;

/// <summary>Equally likely outcomes of one series over a day.</summary>
/// <param name="Samples">By period, and then by sample.</param>
/// <param name="Forecast">The true mean, by period.</param>
/// <param name="Min">The lowest value that it can take.</param>
/// <param name="Max">The highest.</param>
internal sealed record SampledSeries(double[][] Samples, double[] Forecast, double Min, double Max)
{
    // Clipping undoes a part of each shift, so the shift is repeated until the mean is this close, or this often.
    private const double MeanTolerance = 1e-12;
    private const int MaxShifts = 200;

    public double[] PathOf(int sample) => Array.ConvertAll(Samples, period => period[sample]);

    /// <summary>The values of the kept samples, by period and then in the order of the strata.</summary>
    public double[][] ReducedTo(Stratum[] strata)
    {
        double[] probabilities =
        [
            .. strata.SelectMany(stratum => stratum.Kept, (_, kept) => (double)kept.Weight / Samples[0].Length),
        ];
        return
        [
            .. Samples.Select(
                (period, t) =>
                    Centred([.. strata.SelectMany(stratum => CellMeans(period, stratum))], probabilities, Forecast[t])
            ),
        ];
    }

    /// <summary>
    /// Eq. (T4): a kept sample keeps its rank, and takes the mean of the members that have the ranks it stands for.
    /// So the scenarios spread as widely as the samples do.
    /// </summary>
    private static double[] CellMeans(double[] period, Stratum stratum)
    {
        double[] rising = [.. stratum.Members.Select(k => period[k]).Order()];
        var values = new double[stratum.Kept.Length];
        var first = 0;
        foreach (var (place, kept) in stratum.Kept.Index().OrderBy(each => period[each.Item.Sample]))
        {
            var cell = rising[first..(first + kept.Weight)];
            values[place] = Math.Clamp(cell.Average(), cell[0], cell[^1]);
            first += kept.Weight;
        }

        return values;
    }

    /// <summary>Shifts values until their mean is the forecast. A plan would trade on any error in it.</summary>
    private double[] Centred(double[] values, double[] probabilities, double forecast)
    {
        for (var pass = 0; pass < MaxShifts; pass++)
        {
            var shift = forecast - Weighted.Sum(values, probabilities);
            if (Math.Abs(shift) <= MeanTolerance)
            {
                break;
            }

            values = Array.ConvertAll(values, value => Math.Clamp(value + shift, Min, Max));
        }

        return values;
    }
}
