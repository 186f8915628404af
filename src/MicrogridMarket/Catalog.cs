using System.Collections.Immutable;
using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Strategies;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket;

/// <summary>
/// The kinds of asset, market design, strategy, bidding rule and error that a scenario can name. It is immutable.
/// </summary>
public sealed class Catalog
{
    private readonly ImmutableList<Kind> kinds;

    private Catalog(ImmutableList<Kind> kinds) => this.kinds = kinds;

    /// <summary>The kinds that come with the tool.</summary>
    public static Catalog Default { get; } =
        new Catalog([])
            .WithAsset<Load>("load")
            .WithAsset<Generator>("generator")
            .WithAsset<Battery>("battery")
            .WithAsset<Wind>("wind")
            .WithAsset<Solar>("solar")
            .WithAsset<DemandResponse>("demand_response")
            .WithAsset<ShiftableLoad>("shiftable_load")
            .WithAsset<PumpedHydro>("pumped_hydro")
            .WithAsset<HeatLoad>("heat_load")
            .WithAsset<Chp>("chp")
            .WithAsset<Boiler>("boiler")
            .WithAsset<HeatStorage>("heat_storage")
            .WithAsset<HeatPump>("heat_pump")
            .WithAsset<EvFleet>("ev_fleet")
            .WithAsset<Hydrogen>("hydrogen")
            .With<ErrorModel, NormalError>("normal")
            .With<ErrorModel, LognormalError>("lognormal")
            .With<ErrorModel, WeibullError>("weibull")
            .With<ErrorModel, BetaError>("beta")
            .With<ErrorModel, EmpiricalError>("empirical")
            .WithMarketDesign<AuctionDesign>("auction")
            .WithMarketDesign<PayAsBidDesign>("pay_as_bid")
            .WithMarketDesign<GridOnlyDesign>("grid_only")
            .WithMarketDesign<CommunityDesign>("community")
            .WithStrategy<DeterministicStrategy>("deterministic")
            .WithStrategy<IgdtStrategy>("igdt")
            .WithStrategy<StochasticStrategy>("stochastic")
            .WithStrategy<CompromiseStrategy>("compromise")
            .WithBiddingRule<TruthfulBidding>("truthful")
            .WithBiddingRule<MarkupBidding>("markup")
            .WithBiddingRule<LearningBidding>("learning")
            .WithBiddingRule<FollowPlanBidding>("follow_plan")
            .WithBiddingRule<WithholdBidding>("withhold");

    /// <summary>Adds a kind of asset, which scenarios choose by <c>type: name</c>.</summary>
    public Catalog WithAsset<T>(string name)
        where T : Asset => With<Asset, T>(name);

    /// <summary>Adds a market design, which scenarios choose by <c>market: {design: {type: name}}</c>.</summary>
    public Catalog WithMarketDesign<T>(string name)
        where T : MarketDesign => With<MarketDesign, T>(name);

    /// <summary>Adds a strategy, which scenarios choose by <c>strategy: {type: name}</c>.</summary>
    public Catalog WithStrategy<T>(string name)
        where T : Strategy => With<Strategy, T>(name);

    /// <summary>Adds a bidding rule, which scenarios choose by <c>bidding: {type: name}</c>.</summary>
    public Catalog WithBiddingRule<T>(string name)
        where T : BiddingRule => With<BiddingRule, T>(name);

    /// <summary>The key that chooses among the kinds of a family.</summary>
    internal static string KindKey(Type family) => family.IsAssignableTo(typeof(ErrorModel)) ? "distribution" : "type";

    internal IEnumerable<Kind> KindsOf(Type family) => kinds.Where(kind => kind.Family == family);

    internal string? NameOf(Type type) => kinds.Find(kind => kind.Type == type)?.Name;

    private Catalog With<TFamily, T>(string name)
        where T : TFamily
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (typeof(T).IsAbstract || typeof(T).GetConstructor([]) is null)
        {
            throw new ArgumentException($"{typeof(T).Name} needs a public constructor without parameters.");
        }

        // A program that was written before a built-in kind came may use its name for a kind of its own.
        var kept = kinds.RemoveAll(kind =>
            kind.Family == typeof(TFamily) && kind.Name == name && kind.Type == typeof(WithholdBidding)
        );
        return kept.Exists(kind => kind.Family == typeof(TFamily) && (kind.Name == name || kind.Type == typeof(T)))
            ? throw new ArgumentException($"'{name}' or {typeof(T).Name} is in the catalog already.", nameof(name))
            : new Catalog(kept.Add(new Kind(typeof(TFamily), name, typeof(T))));
    }

    internal sealed record Kind(Type Family, string Name, Type Type);
}
