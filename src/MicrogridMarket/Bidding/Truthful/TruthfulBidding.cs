namespace MicrogridMarket.Bidding;

/// <summary>Bids every block at its cost.</summary>
public sealed record TruthfulBidding : BiddingRule
{
    public override bool VariesByRun => false;

    public override Bidder? CreateBidder(Func<double> random) => null;
}
