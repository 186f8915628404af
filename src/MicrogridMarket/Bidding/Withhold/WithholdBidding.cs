using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Bidding;

/// <summary>Keeps a share of its flexible supply out of both markets, and bids the rest at cost.</summary>
public sealed record WithholdBidding : BiddingRule
{
    [Key("The part of each flexible offer, beyond what its own load needs, that it keeps back.", Min = 0, Max = 1)]
    public double Share { get; init; } = 0.2;

    public override bool VariesByRun => false;

    public override Bidder CreateBidder(Func<double> random) => new Withholder(Share);

    private sealed class Withholder(double share) : Bidder
    {
        public override Offer Reprice(Offer offer) => offer;

        public override double Withhold(Offer offer) => share * offer.Quantity;
    }
}
