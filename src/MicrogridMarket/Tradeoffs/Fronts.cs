namespace MicrogridMarket.Tradeoffs;

/// <summary>Choices among points with several merits, of each of which more is better.</summary>
internal static class Fronts
{
    /// <summary>Drops each point that another matches or beats in every merit. Of equal points, the first stays.</summary>
    public static List<T> NonDominated<T>(IEnumerable<T> points, Func<T, double[]> meritsOf, double tolerance)
    {
        bool Covers(T a, T b) => meritsOf(a).Zip(meritsOf(b)).All(pair => pair.First >= pair.Second - tolerance);
        var front = new List<T>();
        foreach (var point in points.Where(point => !front.Exists(kept => Covers(kept, point))))
        {
            front.RemoveAll(kept => Covers(point, kept));
            front.Add(point);
        }

        return front;
    }

    /// <summary>
    /// The index of the point whose least membership is greatest. A membership runs from 0 at the front's worst value
    /// of a merit to 1 at its best. A tie goes to the greater sum.
    /// </summary>
    public static int FuzzyCompromise(IReadOnlyList<double[]> merits)
    {
        var ranges = merits[0].Select((_, k) => (Least: merits.Min(point => point[k]), Most: merits.Max(point => point[k]))).ToList();
        return Enumerable.Range(0, merits.Count).MaxBy(index =>
        {
            var memberships = merits[index].Zip(ranges, (merit, range) => range.Most > range.Least ? (merit - range.Least) / (range.Most - range.Least) : 1).ToList();
            return (Math.Round(memberships.Min(), 9), memberships.Sum());
        });
    }
}
