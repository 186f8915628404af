namespace MicrogridMarket.Bidding;

/// <summary>
/// Each markup is chosen with a probability in proportion to its propensity q. After a day with reward R,
/// q ← (1 - recency) q + R (1 - experimentation) for the markup tried, and the others share R × experimentation.
/// </summary>
internal sealed class RothErevBidder(LearningBidding rule, Func<double> random) : Bidder
{
    // Days whose gains differ by less than this share of the profit teach nothing.
    private const double NegligibleDifference = 1e-6;

    private readonly double[] propensities = [.. rule.Markups.Select(_ => 1.0)];
    private int chosen;
    private double worst = double.PositiveInfinity;
    private double best = double.NegativeInfinity;

    public override double? Markup => rule.Markups[chosen];

    public override void StartDay()
    {
        var left = random() * propensities.Sum();
        for (chosen = 0; chosen < propensities.Length - 1 && left >= propensities[chosen]; chosen++)
        {
            left -= propensities[chosen];
        }
    }

    public override Offer Reprice(Offer offer) => MarkupBidding.Apply(offer, rule.Markups[chosen]);

    public override void EndDay(double profit, double plannedProfit)
    {
        // Rewards must not be negative, nor depend on the currency or on how good a day it was for everyone:
        // so take the gain over the plan, scaled from the worst so far (0) to the best (1).
        var gain = profit - plannedProfit;
        worst = Math.Min(worst, gain);
        best = Math.Max(best, gain);
        if (best - worst <= NegligibleDifference * (1 + Math.Abs(profit)))
        {
            return;
        }

        var reward = (gain - worst) / (best - worst);
        for (var k = 0; k < propensities.Length; k++)
        {
            var share = k == chosen ? 1 - rule.Experimentation : rule.Experimentation / (propensities.Length - 1);
            propensities[k] = ((1 - rule.Recency) * propensities[k]) + (share * reward);
        }
    }
}
