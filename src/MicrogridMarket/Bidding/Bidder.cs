using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Prices one microgrid's flexible capacity in one run. Firm load and must-run output never pass through it.
/// </summary>
public abstract class Bidder
{
    /// <summary>Today's markup, for the results, if the rule has one.</summary>
    public virtual double? Markup => null;

    /// <summary>By asset, what it adds to the storage value of each MWh. It is null if it adds nothing.</summary>
    internal virtual double[]? ValueShifts => null;

    /// <summary>Called before each day's day-ahead bids.</summary>
    public virtual void StartDay() { }

    /// <summary>
    /// Returns the offer with the <see cref="Offer.Price"/> and <see cref="Offer.ReservePrice"/> to bid. The deviation
    /// penalty, the floor and the cap are applied afterwards. A null reserve price withdraws the reserve.
    /// </summary>
    public abstract Offer Reprice(Offer offer);

    /// <summary>
    /// Returns the MW of an offer to keep out of the market, from 0 to its <see cref="Offer.Quantity"/>. They then give
    /// neither energy nor reserve. It is asked before <see cref="Reprice"/>, and only about capacity that its own load
    /// does not need.
    /// </summary>
    public virtual double Withhold(Offer offer) => 0;

    /// <summary>
    /// Called with its award and its prices when an auction has cleared. All of a day's day-ahead results come first,
    /// and each real-time result comes before the next period's bid.
    /// </summary>
    /// <param name="period">The study's period, from 0.</param>
    /// <param name="isRealTime">False in the day-ahead market.</param>
    /// <param name="result">What it got.</param>
    public virtual void OnCleared(int period, bool isRealTime, AuctionResult result) { }

    /// <summary>Called when a day is settled.</summary>
    /// <param name="profit">
    /// The day's profit, with the change in stored energy valued at its mean day-ahead price.
    /// </param>
    /// <param name="plannedProfit">What the day's plan expected.</param>
    public virtual void EndDay(double profit, double plannedProfit) { }
}
