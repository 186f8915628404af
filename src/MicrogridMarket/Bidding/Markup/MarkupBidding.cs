using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Bidding;

/// <summary>Asks more than cost for what it sells, and offers less than cost for what it could make itself.</summary>
public sealed record MarkupBidding : BiddingRule
{
    internal const double MaxMarkup = 1000;

    // A markup of this size was probably meant as a percentage.
    private const double SuspectMarkup = 5;

    [Key("The fraction of cost by which flexible capacity is bid away from it: 0.2 is 20 %.", Min = 0, Max = MaxMarkup)]
    public double Markup { get; init; } = 0.2;

    public override bool VariesByRun => false;

    internal static Offer Apply(Offer offer, double markup) => Apply(offer, markup, reserveMarkup: markup);

    internal static Offer Apply(Offer offer, double markup, double reserveMarkup) =>
        offer with
        {
            Price = offer.Price + ((offer.IsSale ? markup : -markup) * Math.Abs(offer.Price ?? 0)),
            ReservePrice = offer.ReservePrice * (1 + reserveMarkup),
        };

    public override IEnumerable<KeyProblem> Validate() =>
        Markup >= SuspectMarkup ? [KeyProblem.PercentForFraction("markup", Markup)] : [];

    public override Bidder CreateBidder(Func<double> random) => new FixedMarkup(Markup);

    private sealed class FixedMarkup(double markup) : Bidder
    {
        public override double? Markup => markup;

        public override Offer Reprice(Offer offer) => Apply(offer, markup);
    }
}
