namespace MicrogridMarket.Statistics;

/// <summary>Confidence intervals for the mean of the lowest outcomes (CVaR).</summary>
internal static class Tail
{
    /// <summary>
    /// Eq. (T7): a score for each outcome, whose mean is the CVaR. The scores' standard error is that of the CVaR in a
    /// large sample, and two samples on the same draws can be compared score by score.
    /// </summary>
    public static double[] Scores(IReadOnlyList<double> values, double share)
    {
        var edge = values
            .Order()
            .ElementAt(Math.Clamp((int)Math.Ceiling(share * values.Count) - 1, 0, values.Count - 1));
        return [.. values.Select(value => edge - (Math.Max(0, edge - value) / share))];
    }

    /// <summary>The same for the mean of the highest outcomes.</summary>
    public static double[] UpperScores(IReadOnlyList<double> values, double share) =>
        Array.ConvertAll(Scores([.. values.Select(value => -value)], share), score => -score);
}
