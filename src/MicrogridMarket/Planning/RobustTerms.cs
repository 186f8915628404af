using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;

namespace MicrogridMarket.Planning;

/// <summary>What a robust plan asks of one period's bids, so that its promise holds all over its envelope.</summary>
/// <param name="DayAhead">The local prices that the envelope can bring in the day-ahead market.</param>
/// <param name="RealTime">The same in real time.</param>
/// <param name="HighestReservePrice">The most that reserve can pay in the envelope.</param>
/// <param name="Lowest">By asset, its least MW at any corner of the envelope.</param>
/// <param name="Highest">The same for its most MW.</param>
internal sealed record RobustTerms(
    PriceBand DayAhead,
    PriceBand RealTime,
    double HighestReservePrice,
    double[] Lowest,
    double[] Highest
)
{
    /// <summary>
    /// Whether load or weather may differ from the plan's, so that real time needs a dispatch of its own.
    /// </summary>
    public bool HasUncertainInputs { get; init; }

    /// <summary>Where the plan alone fills the feeder, the worst day-ahead price that its promise allows for.</summary>
    public double? PriceAtFullFeeder { get; init; }

    /// <summary>Whether they change any bid. Terms for prices alone hold only stores and committed units.</summary>
    public bool Binds(AssetPlan[] assets) =>
        HasUncertainInputs
        || PriceAtFullFeeder is not null
        || Array.Exists(assets, asset => asset.StateOfCharge.Length + asset.On.Length > 0);

    public PriceBand PricesIn(bool isRealTime) => isRealTime ? RealTime : DayAhead;
}
