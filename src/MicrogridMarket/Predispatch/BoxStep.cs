using MicrogridMarket.Markets;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// The box-step method of stabilisation, eq. (D3): a range for each price, around the best prices so far. Without it,
/// the announced prices swing between extremes, and column generation converges very slowly. The index k runs over
/// the energy prices, and then the reserve prices.
/// </summary>
internal sealed class BoxStep
{
    // A price that moved by this share of its radius lies on the box's edge. Its radius then grows, and otherwise it
    // shrinks.
    private const double EdgeShare = 0.999;
    private const double Growth = 1.5;
    private const double Shrinkage = 0.7;

    // No radius shrinks below this share of the typical price, or below this price.
    private const double MinRelativeRadius = 0.04;
    private const double MinRadius = 1e-3;

    // The widest radius is this many times the range of prices that an auction can reach.
    private const double WidestFactor = 4;

    private readonly double[] radius;
    private readonly double widest;
    private double[] centre;

    public BoxStep(Prices centre, double radius, MarketRules rules)
    {
        widest = WidestRadius(rules);
        this.centre = [.. centre.Energy, .. centre.Reserve];
        this.radius = [.. this.centre.Select(_ => radius)];
    }

    /// <summary>A box so wide that it never binds.</summary>
    public static BoxStep Unbounded(Prices centre, MarketRules rules) => new(centre, WidestRadius(rules), rules);

    /// <summary>
    /// The median size of some prices. Radii are shares of it, so the method does not depend on the currency.
    /// </summary>
    public static double TypicalPrice(double[] prices) => prices.Select(Math.Abs).Order().ElementAt(prices.Length / 2);

    public double Low(int k) => centre[k] - radius[k];

    public double High(int k) => centre[k] + radius[k];

    /// <summary>Centres it on better prices.</summary>
    public void MoveTo(Prices prices)
    {
        double[] next = [.. prices.Energy, .. prices.Reserve];
        var narrowest = Math.Max(MinRadius, MinRelativeRadius * TypicalPrice(prices.Energy));
        for (var k = 0; k < next.Length; k++)
        {
            var isAtEdge = Math.Abs(next[k] - centre[k]) > EdgeShare * radius[k];
            radius[k] = isAtEdge ? Math.Min(widest, Growth * radius[k]) : Math.Max(narrowest, Shrinkage * radius[k]);
        }

        centre = next;
    }

    private static double WidestRadius(MarketRules rules) =>
        WidestFactor * (rules.PriceCap - rules.PriceFloor + rules.ReserveShortagePrice);
}
