namespace MicrogridMarket.Strategies;

/// <summary>Some samples, and the few of them that stand for them all.</summary>
/// <param name="Members">The samples' indices.</param>
/// <param name="Kept">Those that are kept, each with the number of members that it stands for.</param>
internal sealed record Stratum(int[] Members, (int Sample, int Weight)[] Kept);

/// <summary>
/// Backward reduction keeps central samples, and so loses the tails. Here the worst days, the best days and the others
/// are each reduced by themselves, so that each tail keeps its own probability.
/// </summary>
internal static class StratifiedReduction
{
    // One in this many scenarios goes to the worst days, and one in this many to the best.
    private const int ScenariosForOneWorst = 5;
    private const int ScenariosForOneBest = 10;

    // The best days are this share of the samples.
    private const double BestShare = 0.05;

    /// <param name="points">Each sample's coordinates.</param>
    /// <param name="profits">Each sample's profit, or a guess at it.</param>
    /// <param name="keep">The number of scenarios.</param>
    /// <param name="tail">The share of the samples that count as the worst.</param>
    public static Stratum[] Reduce(double[][] points, double[] profits, int keep, double tail)
    {
        var count = points.Length;
        int[] worstFirst = [.. Enumerable.Range(0, count).OrderBy(k => profits[k])];
        if (keep < ScenariosForOneWorst || keep >= count)
        {
            return [Of(points, worstFirst, Math.Min(keep, count))];
        }

        // A stratum has at least as many members as scenarios, and leaves enough members for the others.
        var keptWorst = keep / ScenariosForOneWorst;
        var keptBest = keep / ScenariosForOneBest;
        var keptMiddle = keep - keptWorst - keptBest;
        var worst = Math.Clamp((int)Math.Round(tail * count), keptWorst, count - keptMiddle - keptBest);
        var best =
            keptBest == 0 ? 0 : Math.Clamp((int)Math.Round(BestShare * count), keptBest, count - worst - keptMiddle);
        Stratum[] strata =
        [
            Of(points, worstFirst[..worst], keptWorst),
            Of(points, worstFirst[worst..^best], keptMiddle),
        ];
        return best == 0 ? strata : [.. strata, Of(points, worstFirst[^best..], keptBest)];
    }

    private static Stratum Of(double[][] points, int[] members, int keep)
    {
        Array.Sort(members);
        var kept = BackwardReduction.Reduce(Array.ConvertAll(members, k => points[k]), keep);
        return new Stratum(
            members,
            Array.ConvertAll(kept, each => (members[each.Index], (int)Math.Round(each.Probability * members.Length)))
        );
    }
}
