using MicrogridMarket.Statistics;

namespace MicrogridMarket.Games;

/// <summary>What one player could gain by changing alone.</summary>
/// <param name="Deviations">By choice, its paired gain. That of its own choice is 0.</param>
internal sealed record Regret(Estimate[] Deviations)
{
    /// <summary>The choice with the highest mean gain.</summary>
    public int BestChoice => Deviations.Index().MaxBy(each => each.Item.Mean).Index;

    /// <summary>The highest gain. If each deviation's interval holds, so does this one.</summary>
    public Estimate Value =>
        Deviations[BestChoice] with
        {
            Ci95 = Array.Exists(Deviations, each => each.Ci95 is null)
                ? null
                : [Deviations.Max(each => each.Ci95![0]), Deviations.Max(each => each.Ci95![1])],
        };

    /// <param name="own">Its payoff by run.</param>
    /// <param name="byChoice">Its payoff by choice and then by run, while the others keep theirs.</param>
    /// <param name="intervals">The number of all players' deviations, whose intervals must hold at once.</param>
    /// <param name="design">How the runs depend on one another.</param>
    public static Regret Of(double[] own, IEnumerable<double[]> byChoice, int intervals, RunDesign design) =>
        new([.. byChoice.Select(other => Estimate.OfDifference(other, own, design, intervals))]);

    /// <summary>Whether its interval lies above 0. With no interval, the mean decides.</summary>
    /// <param name="payoff">The player's mean payoff.</param>
    public bool IsClear(double payoff) => Gains.Counts(Value.Ci95?[0] ?? Value.Mean, payoff);
}
