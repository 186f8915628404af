namespace MicrogridMarket.Statistics;

/// <summary>The chance of lasting through some steps, with its 95 % interval.</summary>
/// <param name="Chance">By the estimator of Kaplan and Meier, which also uses trials that end early.</param>
/// <param name="Low">Wilson's interval, at the sample size that Greenwood's variance implies.</param>
/// <param name="High">Its upper end.</param>
/// <param name="AtRisk">How many trials reached the last of those steps without failing before it.</param>
internal sealed record Survival(double Chance, double Low, double High, long AtRisk)
{
    private const double NormalQuantile = 1.959963984540054;

    /// <summary>One for each step that any trial reached.</summary>
    public static IEnumerable<Survival> Curve(IEnumerable<(long AtRisk, long Failed)> steps)
    {
        var chance = 1.0;
        var greenwood = 0.0;
        var high = 1.0;
        foreach (var (atRisk, failed) in steps.TakeWhile(step => step.AtRisk > 0))
        {
            chance *= 1 - ((double)failed / atRisk);
            greenwood += (double)failed / atRisk / (atRisk - failed);
            var size = chance is > 0 and < 1 ? (1 - chance) / (chance * greenwood) : atRisk;
            var weight = NormalQuantile * NormalQuantile / size;
            var middle = (chance + (weight / 2)) / (1 + weight);
            var margin = Math.Sqrt((weight * chance * (1 - chance)) + (weight * weight / 4)) / (1 + weight);

            // The true chance never rises, so an earlier upper end holds later too.
            high = Math.Min(high, middle + margin);
            yield return new Survival(chance, Math.Max(0, middle - margin), high, atRisk);
        }
    }
}
