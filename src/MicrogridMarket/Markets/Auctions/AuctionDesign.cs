namespace MicrogridMarket.Markets;

/// <summary>The uniform-price auction of energy and reserve: <c>design: auction</c>.</summary>
public sealed record AuctionDesign : MarketDesign
{
    internal override bool WorksOnNetwork => true;

    public override MarketMechanism CreateMechanism(MarketRules rules) => new UniformPriceAuction(rules);
}
