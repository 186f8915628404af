using MicrogridMarket.Bidding;
using MicrogridMarket.Scenarios;

namespace CustomBidding;

/// <summary>A bidding rule: never sells for much less than the price that the plan expected.</summary>
internal sealed record ShadowPricing : BiddingRule
{
    [Key("How far below the expected price it will still sell.", Unit = "per MWh", Min = 0)]
    public double Discount { get; init; } = 5;

    public override bool VariesByRun => false;

    public override Bidder CreateBidder(Func<double> random) => new Shadow(Discount);

    private sealed class Shadow(double discount) : Bidder
    {
        public override Offer Reprice(Offer offer) => offer is { IsSale: true, Price: { } cost }
            ? offer with { Price = Math.Max(cost, offer.ExpectedPrice - discount) }
            : offer;
    }
}
