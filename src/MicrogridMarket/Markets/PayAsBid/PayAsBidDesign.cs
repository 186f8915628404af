namespace MicrogridMarket.Markets;

/// <summary>The auction's awards, with day-ahead energy paid as it was bid: <c>design: pay_as_bid</c>.</summary>
public sealed record PayAsBidDesign : MarketDesign
{
    internal override bool KeepsAuctionsPlans => true;

    public override MarketMechanism CreateMechanism(MarketRules rules) => new PayAsBidAuction(rules);
}
