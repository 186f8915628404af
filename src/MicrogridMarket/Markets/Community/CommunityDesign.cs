namespace MicrogridMarket.Markets;

/// <summary>
/// An energy community: the auction's awards, with metered energy priced by a rule. It is <c>design: community</c>.
/// </summary>
public sealed record CommunityDesign : MarketDesign
{
    internal override bool KeepsAuctionsPlans => true;

    public override MarketMechanism CreateMechanism(MarketRules rules) => new CommunityMarket(rules);

    internal override IEnumerable<string> UnmetNeeds(MarketSetup setup) =>
        setup.Grid is null ? ["needs a grid, from whose prices the community's follow; use auction on an island"] : [];
}
