using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Bidding;

/// <summary>
/// How a microgrid prices its bids: the scenario's <c>bidding</c> key. A rule can change prices and withhold capacity,
/// but cannot add any, so every award stays deliverable. Declare its settings as properties with
/// <see cref="KeyAttribute"/>.
/// </summary>
public abstract record BiddingRule : ScenarioPart
{
    /// <summary>
    /// Whether its day-ahead bids can differ between runs, as they do if it learns from awards or draws random numbers.
    /// Returning false lets runs share their day-ahead auctions.
    /// </summary>
    public virtual bool VariesByRun => true;

    /// <summary>Whether it leaves its planned commitment only to keep load from being shed.</summary>
    internal virtual bool KeepsToPlan => false;

    /// <summary>Makes a fresh bidder for one microgrid in one run, or returns null to bid at cost.</summary>
    /// <param name="random">
    /// Gives the next random number between 0 and 1, fixed by the seed, the run and the microgrid's name.
    /// Use no other source of randomness, or results will not repeat.
    /// </param>
    public abstract Bidder? CreateBidder(Func<double> random);
}
