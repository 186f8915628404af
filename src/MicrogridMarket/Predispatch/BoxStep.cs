using MicrogridMarket.Markets;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// The box-step method of stabilisation, eq. (D3): a range for each price, around the best prices so far. Without it,
/// the announced prices swing between extremes, and column generation converges very slowly. The index k runs over
/// the energy prices, then the reserve prices, and then those of any network's rows.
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

    public BoxStep(MasterPrices centre, double radius, MarketSetup setup)
    {
        widest = WidestRadius(setup);
        this.centre = centre.All;
        this.radius = [.. this.centre.Select(_ => radius)];
    }

    /// <summary>A box so wide that it never binds.</summary>
    public static BoxStep Unbounded(MasterPrices centre, MarketSetup setup) => new(centre, WidestRadius(setup), setup);

    /// <summary>
    /// The median size of some prices. Radii are shares of it, so the method does not depend on the currency.
    /// </summary>
    public static double TypicalPrice(double[] prices) => prices.Select(Math.Abs).Order().ElementAt(prices.Length / 2);

    public double Low(int k) => centre[k] - radius[k];

    public double High(int k) => centre[k] + radius[k];

    /// <summary>Centres it on better prices.</summary>
    public void MoveTo(MasterPrices prices)
    {
        var next = prices.All;
        var narrowest = Math.Max(MinRadius, MinRelativeRadius * TypicalPrice(prices.AtSlack.Energy));
        for (var k = 0; k < next.Length; k++)
        {
            var isAtEdge = Math.Abs(next[k] - centre[k]) > EdgeShare * radius[k];
            radius[k] = isAtEdge ? Math.Min(widest, Growth * radius[k]) : Math.Max(narrowest, Shrinkage * radius[k]);
        }

        centre = next;
    }

    private static double WidestRadius(MarketSetup setup)
    {
        var rules = setup.Market;
        var violationPrice = setup.Network is null ? 0 : setup.ViolationPrice;
        return WidestFactor * (rules.PriceCap - rules.PriceFloor + rules.ReserveShortagePrice + violationPrice);
    }
}
