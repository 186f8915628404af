using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>One microgrid in one <see cref="Lane"/>. Beyond opening and closing, it mirrors <see cref="IPlanner"/> and <see cref="ITrader"/>.</summary>
[Alias("IMicrogridGrain")]
internal interface IMicrogridGrain : ILeasedGrain
{
    /// <summary>Gives it a scenario in which it is the only microgrid: to trade on a plan, or else to plan the days after it.</summary>
    Task Open(ScenarioMessage own, Parcel<Plan?> plan, bool trades, int fleet);

    Task<Parcel<Proposal>> Propose(int day, Parcel<Prices> prices);

    Task<Parcel<Proposal>> Commit(int day, Parcel<MarketOutlook> outlook);

    Task<Parcel<Proposal>> Plan(int day, Parcel<MarketOutlook> outlook, string? trace);

    Task<Parcel<Plan>> GetLatestPlan();

    Task<Parcel<Bids>> BidDayAhead(Parcel<Batch> batch, int day, string? trace);

    Task<Parcel<Bids>> AcceptDayAhead(Parcel<Awards> awards);

    Task<Parcel<Bids>> Deliver(Parcel<Awards> awards);

    Task<Parcel<MicrogridBatchResult>> CloseAccounts();
}
