using MicrogridMarket.Markets;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// The box-step method of stabilisation, eq. (D3): a range for each price, around the best prices so far. Without it,
/// the announced prices swing between extremes, and column generation converges very slowly. The index k runs over
/// the energy prices, then the reserve prices, and then those of any network's rows.
/// </summary>
internal sealed class BoxStep
{
    // A dual that moved by this share of its radius lies on the box's edge.
    private const double EdgeShare = 0.999;

    // A radius grows where a dual reaches an edge, and faster if it reached the same one last time. It shrinks where
    // the dual stays inside, or turns to the other edge.
    private const double Growth = 1.5;
    private const double RepeatedGrowth = 2.5;
    private const double Shrinkage = 0.7;

    // Prices that move together reach their edges in turn, so that neither radius would grow. If only the box holds
    // the master back, every radius therefore grows whose dual has moved by this share of it.
    private const double MovingShare = 0.3;

    // After prices that were no better, every radius shrinks by this factor.
    private const double ShrinkageAfterMiss = 0.9;

    // No radius shrinks below this share of the typical price, or below this price.
    private const double MinRelativeRadius = 0.04;
    private const double MinRadius = 1e-3;

    // The widest radius is this many times the range of prices that an auction can reach.
    private const double WidestFactor = 4;

    private readonly double[] radius;
    private readonly double widest;

    // The edge that each dual last reached: 1 for the upper, -1 for the lower, and 0 for neither.
    private readonly int[] edges;
    private double[] centre;
    private double narrowest = MinRadius;

    public BoxStep(MasterPrices centre, double radius, MarketSetup setup)
    {
        widest = WidestRadius(setup);
        this.centre = centre.All;
        this.radius = [.. this.centre.Select(_ => radius)];
        edges = new int[this.centre.Length];
    }

    /// <summary>A box so wide that it never binds.</summary>
    public static BoxStep Unbounded(MasterPrices centre, MarketSetup setup) => new(centre, WidestRadius(setup), setup);

    /// <summary>
    /// The median size of some prices. Radii are shares of it, so the method does not depend on the currency.
    /// </summary>
    public static double TypicalPrice(double[] prices)
    {
        var sizes = Array.ConvertAll(prices, Math.Abs);
        Array.Sort(sizes);
        return sizes[prices.Length / 2];
    }

    public double Low(int k) => centre[k] - radius[k];

    public double High(int k) => centre[k] + radius[k];

    /// <summary>Centres it on better prices, which lie on the way to the master's duals.</summary>
    /// <param name="prices">The new centre.</param>
    /// <param name="duals">The master's.</param>
    /// <param name="isOnlyObstacle">Whether the master is right within the box, and still trades at its edges.</param>
    public void MoveTo(MasterPrices prices, MasterPrices duals, bool isOnlyObstacle)
    {
        var reached = duals.All;
        narrowest = Math.Max(MinRadius, MinRelativeRadius * TypicalPrice(prices.AtSlack.Energy));
        for (var k = 0; k < reached.Length; k++)
        {
            var move = reached[k] - centre[k];
            var edge = Math.Abs(move) > EdgeShare * radius[k] ? Math.Sign(move) : 0;
            var factor =
                isOnlyObstacle && Math.Abs(move) > MovingShare * radius[k] ? RepeatedGrowth
                : edge == 0 || edge == -edges[k] ? Shrinkage
                : edge == edges[k] ? RepeatedGrowth
                : Growth;
            radius[k] = Math.Min(widest, Math.Max(narrowest, factor * radius[k]));
            edges[k] = edge;
        }

        centre = prices.All;
    }

    /// <summary>Narrows it after prices that were no better than its centre.</summary>
    public void Narrow()
    {
        for (var k = 0; k < radius.Length; k++)
        {
            radius[k] = Math.Max(narrowest, ShrinkageAfterMiss * radius[k]);
        }
    }

    private static double WidestRadius(MarketSetup setup)
    {
        var rules = setup.Market;
        var violationPrice = setup.Network is null ? 0 : setup.ViolationPrice;
        return WidestFactor * (rules.PriceCap - rules.PriceFloor + rules.ReserveShortagePrice + violationPrice);
    }
}
