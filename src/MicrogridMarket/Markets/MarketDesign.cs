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

    /// <summary>Whether it changes only payments, so that plans are rehearsed under the auction.</summary>
    internal virtual bool KeepsAuctionsPlans => false;

    /// <summary>
    /// With no local trade, the number of equal shares of the feeder and of the reserve requirement, of which each
    /// microgrid has one. It is null where microgrids trade together.
    /// </summary>
    internal virtual int? SeparateShares => null;

    /// <summary>The same design, with the defaults that depend on the number of microgrids filled in.</summary>
    internal virtual MarketDesign For(int microgrids) => this;

    /// <summary>What it needs of the rest of the scenario, and does not find.</summary>
    internal virtual IEnumerable<string> UnmetNeeds(MarketSetup setup) => [];

    /// <summary>Makes a mechanism for one operator, who uses it for auction after auction, one at a time.</summary>
    public abstract MarketMechanism CreateMechanism(MarketRules rules);
}
