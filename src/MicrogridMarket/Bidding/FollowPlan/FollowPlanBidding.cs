namespace MicrogridMarket.Bidding;

/// <summary>
/// A benchmark that keeps every asset on its plan in real time, whatever the price. Plant moves only as the last
/// resort before load is shed or output is spilled.
/// </summary>
public sealed record FollowPlanBidding : BiddingRule
{
    public override bool VariesByRun => false;

    internal override bool KeepsToPlan => true;

    public override Bidder CreateBidder(Func<double> random) => new PlanFollower();

    private sealed class PlanFollower : Bidder
    {
        public override Offer Reprice(Offer offer) =>
            !offer.IsRealTime
                ? offer
                : offer with
                {
                    Price = offer.PlannedUse == PlannedUse.Energy ? double.MinValue : double.MaxValue,
                    ReservePrice = offer.PlannedUse == PlannedUse.Reserve ? 0 : null,
                };
    }
}
