using MicrogridMarket.Markets;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// A range for each price, around the best guess so far. Without it, announced prices swing between extremes and the
/// rounds converge very slowly. Index k runs over the energy prices and then the reserve prices.
/// </summary>
internal sealed class BoxStep
{
    private readonly double[] radius;
    private readonly double widest;
    private double[] centre;

    public BoxStep(Prices guess, double radius, MarketRules rules)
    {
        widest = Widest(rules);
        centre = [.. guess.Energy, .. guess.Reserve];
        this.radius = [.. centre.Select(_ => radius)];
    }

    /// <summary>A typical size of the energy prices, which makes the method independent of the currency.</summary>
    public static double ScaleOf(IEnumerable<double> prices) => prices.Select(Math.Abs).Order().ToArray() is var sizes ? sizes[sizes.Length / 2] : 0;

    /// <summary>A radius that takes in every price that an auction can reach.</summary>
    public static double Widest(MarketRules rules) => 4 * (rules.PriceCap - rules.PriceFloor + rules.ReserveShortagePrice);

    public double Low(int k) => centre[k] - radius[k];

    public double High(int k) => centre[k] + radius[k];

    /// <summary>Centres it on better prices. It widens where they lie on its edge, and narrows elsewhere.</summary>
    public void MoveTo(Prices prices)
    {
        double[] next = [.. prices.Energy, .. prices.Reserve];
        var narrowest = Math.Max(1e-3, 0.04 * ScaleOf(prices.Energy));
        for (var k = 0; k < next.Length; k++)
        {
            var isAtEdge = Math.Abs(next[k] - centre[k]) > 0.999 * radius[k];
            radius[k] = isAtEdge ? Math.Min(widest, 1.5 * radius[k]) : Math.Max(narrowest, 0.7 * radius[k]);
        }

        centre = next;
    }
}
