using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// Rules that some days cannot keep, such as pumping with no supply. A schedule must keep them. A study has to go on,
/// so where no plan does, its plan may break them at a steep steering cost.
/// </summary>
internal sealed class SoftConstraints(LinearModel model, bool isOpen)
{
    private readonly List<Breach> breaches = [];

    public Expression Total => Expression.Sum(breaches.Select(breach => breach.Amount));

    /// <summary>The MWh by which a rule is broken in a period: 0, unless this is the last resort.</summary>
    /// <param name="t">The horizon's period.</param>
    /// <param name="most">The most MWh that could be needed.</param>
    /// <param name="rule">What to tell the user.</param>
    public Expression Slack(int t, double most, string rule)
    {
        if (!isOpen)
        {
            return 0;
        }

        breaches.Add(new Breach(t, model.Variable(0, most), rule));
        return breaches[^1].Amount;
    }

    public Breach? FirstBreach(Solution solution) => breaches.Where(breach => solution[breach.Amount] > 1e-8).MinBy(breach => breach.Period);

    internal sealed record Breach(int Period, Expression Amount, string Rule);
}
