using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Markets;

/// <summary>
/// How the local market clears and settles: the scenario's <c>market.design</c> key. Declare its settings as properties
/// with <see cref="KeyAttribute"/>.
/// </summary>
public abstract record MarketDesign : ScenarioPart
{
    /// <summary>
    /// Whether its awards keep a network's limits, and its payments cover that network's loads and losses.
    /// </summary>
    internal virtual bool WorksOnNetwork => false;

    /// <summary>Makes a mechanism for one operator, who uses it for auction after auction, one at a time.</summary>
    public abstract MarketMechanism CreateMechanism(MarketRules rules);
}
