using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>One microgrid in one <see cref="Lane"/>. Beyond opening and closing, it mirrors <see cref="IPlanner"/> and <see cref="ITrader"/>.</summary>
[Alias("IMicrogridGrain")]
internal interface IMicrogridGrain : IGrainWithStringKey
{
    /// <summary>Gives it a scenario in which it is the only microgrid: to plan, or to trade if a plan comes with it.</summary>
    Task Open(ScenarioParcel own, Parcel<Plan>? plan);

    Task<Parcel<Position>> Answer(int day, Parcel<Prices> prices);

    Task<Parcel<Position>> Commit(int day, Parcel<Outlook> outlook);

    Task<Parcel<Position>> Plan(int day, Parcel<Outlook> outlook);

    Task<Parcel<Plan>> GetWholePlan();

    Task<Parcel<Bids>> BidDayAhead(Parcel<Batch> batch, int day);

    Task<Parcel<Bids>> AcceptDayAhead(Parcel<Awards> awards);

    Task<Parcel<Bids>> Deliver(Parcel<Awards> awards);

    Task<Parcel<Books>> CloseBooks();

    /// <summary>Frees its memory.</summary>
    Task Close();
}
