using System.Diagnostics;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Telemetry;

/// <summary>
/// Puts a microgrid's plan, and its first bid of a batch, into the operator's trace. The operator makes all its other
/// calls outside any span, since a span for each of them would be thousands a second.
/// </summary>
internal sealed class TracedMicrogrid(IMicrogridGrain grain, Func<Activity?> operatorSpan) : IPlanner, ITrader
{
    public Task<bool> NeedsStudyOutlook() => grain.NeedsStudyOutlook();

    public Task<StudySurvey> Survey() => grain.Survey();

    public Task TakeStudyOutlook(StudyOutlook outlook) => grain.TakeStudyOutlook(outlook);

    public Task<Proposal> Propose(int day, Prices prices) => grain.Propose(day, prices);

    public Task<Proposal> Commit(int day, MarketOutlook outlook) => grain.Commit(day, outlook);

    public Task<Proposal> Plan(int day, MarketOutlook outlook) => WithinSpan(() => grain.Plan(day, outlook));

    public Task<Bids> BidDayAhead(Batch batch, int day) =>
        day == 0 ? WithinSpan(() => grain.BidDayAhead(batch, day)) : grain.BidDayAhead(batch, day);

    public Task<SwitchOffer[]> OfferSwitches(SwitchRequest request) => grain.OfferSwitches(request);

    public Task<Bids> AcceptDayAhead(Awards awards) => grain.AcceptDayAhead(awards);

    public Task<Bids> Deliver(Awards awards) => grain.Deliver(awards);

    public Task<MicrogridBatchResult> CloseAccounts() => grain.CloseAccounts();

    /// <summary>The current span reverts when an async method returns.</summary>
    private async Task<T> WithinSpan<T>(Func<Task<T>> call)
    {
        Activity.Current = operatorSpan();
        return await call();
    }
}
