using MathNet.Numerics;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Removes equally likely samples one at a time, each time the one that adds least to the Kantorovich distance from
/// the whole sample: the sum, over all removed samples, of the Euclidean distance to the nearest one kept. Each
/// removed sample's probability goes to that nearest one.
/// </summary>
internal static class BackwardReduction
{
    /// <summary>The kept samples in their first order. Of equal candidates, the first is removed.</summary>
    public static (int Index, double Probability)[] Reduce(double[][] samples, int keep)
    {
        var count = samples.Length;
        var isKept = Enumerable.Repeat(true, count).ToArray();

        // For each sample, all samples by distance, itself first; and where its two nearest kept ones stand in that
        // list.
        var neighbours = new int[count][];
        var distances = new double[count][];
        for (var k = 0; k < count; k++)
        {
            var from = Array.ConvertAll(samples, other => Distance.Euclidean(samples[k], other));
            neighbours[k] = [.. Enumerable.Range(0, count).OrderBy(other => other == k ? -1 : from[other])];
            distances[k] = Array.ConvertAll(neighbours[k], other => from[other]);
        }

        var nearest = new int[count];
        var second = new int[count];
        int NextKept(int sample, int place)
        {
            while (!isKept[neighbours[sample][place]])
            {
                place++;
            }

            return place;
        }

        for (var left = count; left > keep; left--)
        {
            var added = Array.ConvertAll(isKept, kept => kept ? 0 : double.PositiveInfinity);
            for (var k = 0; k < count; k++)
            {
                nearest[k] = NextKept(k, nearest[k]);
                second[k] = NextKept(k, Math.Max(second[k], nearest[k] + 1));
                added[neighbours[k][nearest[k]]] += distances[k][second[k]] - distances[k][nearest[k]];
            }

            isKept[Array.IndexOf(added, added.Min())] = false;
        }

        var represented = Enumerable.Range(0, count).CountBy(k => neighbours[k][NextKept(k, nearest[k])]);
        return [.. represented.OrderBy(each => each.Key).Select(each => (each.Key, (double)each.Value / count))];
    }
}
