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

    /// <summary>Each point's memberships: from 0 at the front's worst value of a merit to 1 at its best.</summary>
    public static double[][] Memberships(IReadOnlyList<double[]> merits)
    {
        var ranges = merits[0].Select((_, k) => (Least: merits.Min(point => point[k]), Most: merits.Max(point => point[k]))).ToList();
        return [.. merits.Select(point => point.Zip(ranges, (merit, range) => range.Most > range.Least ? (merit - range.Least) / (range.Most - range.Least) : 1).ToArray())];
    }

    /// <summary>The index of the best point by a rule. A tie is settled by the other rule.</summary>
    public static int FuzzyCompromise(IReadOnlyList<double[]> merits, CompromiseRule rule = CompromiseRule.MaxMin) => Memberships(merits).Index()
        .MaxBy(point => rule == CompromiseRule.MaxMin ? (Math.Round(point.Item.Min(), 9), point.Item.Sum()) : (Math.Round(point.Item.Sum(), 9), point.Item.Min())).Index;
}

internal enum CompromiseRule
{
    /// <summary>The greatest least membership.</summary>
    MaxMin,

    /// <summary>The greatest sum of memberships, as in Ma et al. (2015).</summary>
    Sum,
}
