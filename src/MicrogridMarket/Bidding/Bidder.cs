namespace MicrogridMarket.Bidding;

/// <summary>
/// Prices one microgrid's flexible capacity in one run. Firm load and must-run output never pass through it.
/// </summary>
public abstract class Bidder
{
    /// <summary>Today's markup, for the results, if the rule has one.</summary>
    public virtual double? Markup => null;

    /// <summary>Called before each day's day-ahead bids.</summary>
    public virtual void StartDay() { }

    /// <summary>
    /// Returns the offer with the <see cref="Offer.Price"/> and <see cref="Offer.ReservePrice"/> to bid. The deviation
    /// penalty, the floor and the cap are applied afterwards. A null reserve price withdraws the reserve.
    /// </summary>
    public abstract Offer Reprice(Offer offer);

    /// <summary>Called when a day is settled.</summary>
    /// <param name="profit">
    /// The day's profit, with the change in stored energy valued at its mean day-ahead price.
    /// </param>
    /// <param name="plannedProfit">What the day's plan expected.</param>
    public virtual void EndDay(double profit, double plannedProfit) { }
}
