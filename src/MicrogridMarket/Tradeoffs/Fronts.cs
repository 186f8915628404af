namespace MicrogridMarket.Tradeoffs;

/// <summary>Choices among points with several objectives, all of which are to be maximised.</summary>
internal static class Fronts
{
    // Memberships that agree to this many decimals are tied.
    private const int MembershipDecimals = 9;

    /// <summary>
    /// Drops each point that another matches or beats in every objective. Of equal points, the first stays.
    /// </summary>
    public static List<T> NonDominated<T>(IEnumerable<T> points, Func<T, double[]> objectivesOf, double tolerance)
    {
        bool Covers(T a, T b) =>
            objectivesOf(a).Zip(objectivesOf(b)).All(pair => pair.First >= pair.Second - tolerance);
        var front = new List<T>();
        foreach (var point in points.Where(point => !front.Exists(kept => Covers(kept, point))))
        {
            front.RemoveAll(kept => Covers(point, kept));
            front.Add(point);
        }

        return front;
    }

    /// <summary>
    /// Each point's fuzzy memberships: from 0 at the front's worst value of an objective to 1 at its best.
    /// </summary>
    public static double[][] Memberships(IReadOnlyList<double[]> objectives)
    {
        var ranges = objectives[0]
            .Select((_, k) => (Least: objectives.Min(point => point[k]), Most: objectives.Max(point => point[k])))
            .ToList();
        return
        [
            .. objectives.Select(point =>
                point
                    .Zip(ranges, (objective, range) =>
                        range.Most > range.Least ? (objective - range.Least) / (range.Most - range.Least) : 1
                    )
                    .ToArray()
            ),
        ];
    }

    /// <summary>The index of the best point by a rule. A tie is settled by the other rule.</summary>
    public static int FuzzyCompromise(
        IReadOnlyList<double[]> objectives,
        CompromiseRule rule = CompromiseRule.MaxMin
    ) =>
        Memberships(objectives)
            .Index()
            .MaxBy(point =>
                rule == CompromiseRule.MaxMin
                    ? (Math.Round(point.Item.Min(), MembershipDecimals), point.Item.Sum())
                    : (Math.Round(point.Item.Sum(), MembershipDecimals), point.Item.Min())
            )
            .Index;
}

/// <summary>How the best compromise is chosen from a Pareto front.</summary>
public enum CompromiseRule
{
    /// <summary>The greatest least membership.</summary>
    MaxMin,

    /// <summary>The greatest sum of memberships, as in Ma et al. (2015).</summary>
    Sum,
}
