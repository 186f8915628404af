using MicrogridMarket.Markets;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// Chooses the prices to announce, and keeps the best lower bound that the answers have proven. The master's duals stay
/// in a <see cref="BoxStep"/>, and the announced prices lie between those duals and the best prices so far: eq. (D3),
/// after Wentges (1997), doi:10.1111/j.1475-3995.1997.tb00071.x.
/// </summary>
/// <param name="first">The prices to start from.</param>
/// <param name="radius">Of the first box.</param>
/// <param name="setup">The market.</param>
internal sealed class StabilisedPrices(MasterPrices first, double radius, MarketSetup setup)
{
    // The share of the way from the duals back to the best prices.
    private const double Smoothing = 0.6;

    // If a round raises the bound by this share of what the master expected, the next trusts the duals fully.
    private const double GoodProgress = 0.5;

    private readonly double hours = setup.Timeline.Hours;

    // The grid's and the slacks' part of the bound at the centre.
    private double boundOfMarket;
    private bool trustsDuals = true;

    public BoxStep Box { get; } = new(first, radius, setup);

    /// <summary>The prices around which the box lies.</summary>
    public MasterPrices Centre { get; private set; } = first;

    /// <summary>A proven least system cost.</summary>
    public double LowerBound { get; private set; } = double.NegativeInfinity;

    /// <summary>Announces prices for a solution of the master, and learns from the answers.</summary>
    /// <param name="solution">The master's.</param>
    /// <param name="tolerance">A difference in cost that does not matter.</param>
    /// <param name="announce">Gets each microgrid's best proposal.</param>
    public async Task<Answers> Probe(
        MasterSolution solution,
        double tolerance,
        Func<MasterPrices, Task<Proposal[]>> announce
    )
    {
        var expectedRise = solution.Cost - LowerBound;
        var share = trustsDuals || (solution.IsFeasible && expectedRise <= tolerance) ? 0 : Smoothing;
        var prices = solution.Prices.Towards(Centre, share);
        var proposals = await announce(prices);

        // Eq. (D4). The market's part of the bound is concave in the prices, so it is at least this mean.
        var atDuals = solution.Cost - NetCosts(solution.Proposals, solution.Prices).Sum();
        var ofMarket = (share * boundOfMarket) + ((1 - share) * atDuals);
        var best = NetCosts(proposals, prices);
        var bound = ofMarket + best.Sum();
        var isBetter = bound > LowerBound;
        trustsDuals = bound - LowerBound > GoodProgress * (1 - share) * expectedRise;
        LowerBound = Math.Max(LowerBound, bound);
        var isMasterRight = solution.Cost - bound <= tolerance;
        if (isBetter || isMasterRight)
        {
            Box.MoveTo(prices, solution.Prices, isOnlyObstacle: isMasterRight && !solution.IsFeasible);
            Centre = prices;
            boundOfMarket = ofMarket;
        }
        else
        {
            Box.Narrow();
        }

        var gains = NetCosts(solution.Proposals, prices);
        for (var i = 0; i < gains.Length; i++)
        {
            gains[i] -= best[i];
        }

        return new Answers(proposals, gains, AreAtDuals: share == 0);
    }

    private double[] NetCosts(Proposal[] proposals, MasterPrices prices)
    {
        var costs = new double[proposals.Length];
        for (var i = 0; i < costs.Length; i++)
        {
            costs[i] = proposals[i].NetCost(prices.Of(i), hours);
        }

        return costs;
    }

    /// <param name="Proposals">By microgrid.</param>
    /// <param name="Gains">What each gains by its own at the announced prices, over its position in the master.</param>
    /// <param name="AreAtDuals">Whether those prices were the master's duals.</param>
    internal sealed record Answers(Proposal[] Proposals, double[] Gains, bool AreAtDuals);
}
