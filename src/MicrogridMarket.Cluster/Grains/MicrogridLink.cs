using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>Lets the model's operator talk to a microgrid's grain.</summary>
internal sealed class MicrogridLink(IMicrogridGrain grain) : IPlanner, ITrader
{
    /// <summary>The span that its own spans belong to, if any.</summary>
    public string? Trace { get; set; }

    public Task<Proposal> Propose(int day, Prices prices) => grain.Propose(day, Parcel.Of(prices)).Unwrap();

    public Task<Proposal> Commit(int day, MarketOutlook outlook) => grain.Commit(day, Parcel.Of(outlook)).Unwrap();

    public Task<Proposal> Plan(int day, MarketOutlook outlook) => grain.Plan(day, Parcel.Of(outlook), Trace).Unwrap();

    public Task<Bids> BidDayAhead(Batch batch, int day) => grain.BidDayAhead(Parcel.Of(batch), day, Trace).Unwrap();

    public Task<Bids> AcceptDayAhead(Awards awards) => grain.AcceptDayAhead(Parcel.Of(awards)).Unwrap();

    public Task<Bids> Deliver(Awards awards) => grain.Deliver(Parcel.Of(awards)).Unwrap();

    public Task<MicrogridBatchResult> CloseAccounts() => grain.CloseAccounts().Unwrap();
}
