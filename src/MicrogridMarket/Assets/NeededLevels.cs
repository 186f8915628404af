namespace MicrogridMarket.Assets;

/// <summary>
/// The distribution of the state of charge that a store needs after one period, as a few levels in falling order. Each
/// stands for a share of the outcomes. The shares are finest among the highest needs, which are rare but costly.
/// </summary>
internal static class NeededLevels
{
    // The probability that the need is at least each level.
    private static readonly double[] Exceedance = [0.005, 0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.5, 0.75, 1];

    public static int Count => Exceedance.Length;

    /// <summary>The levels of equally likely samples.</summary>
    public static double[] Of(IEnumerable<double> samples)
    {
        double[] falling = [.. samples.OrderDescending()];
        double MiddleOf(int k) => (Exceedance.ElementAtOrDefault(k - 1) + Exceedance[k]) / 2;
        return [.. Enumerable.Range(0, Count).Select(k => falling[(int)(MiddleOf(k) * falling.Length)])];
    }

    /// <summary>The probability that the need lies above a state of charge.</summary>
    public static double ProbabilityAbove(double[] levels, double stateOfCharge) =>
        Exceedance.ElementAtOrDefault(levels.Count(level => level > stateOfCharge) - 1);
}
