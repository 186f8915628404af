using System.Diagnostics;
using MicrogridMarket.Markets;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Telemetry;

/// <summary>
/// Puts a microgrid's first bid of a batch into the operator's trace. The operator makes its other calls outside any
/// span, since a span for each of them would be thousands a second.
/// </summary>
internal sealed class TracedMicrogrid(ITrader grain, Func<Activity?> operatorSpan) : ITrader
{
    public Task<DayAheadBids> BidDayAhead(Batch batch, int day) =>
        day == 0 ? WithinSpan(() => grain.BidDayAhead(batch, day)) : grain.BidDayAhead(batch, day);

    public Task<SwitchReply> OfferSwitches(SwitchRequest request) => grain.OfferSwitches(request);

    public Task<RealTimeBids> AcceptDayAhead(Awards awards) => grain.AcceptDayAhead(awards);

    public Task<RealTimeBids> Deliver(Awards awards) => grain.Deliver(awards);

    public Task<RealTimeBids> BidRealTime() => grain.BidRealTime();

    public Task<MicrogridBatchResult> CloseAccounts() => grain.CloseAccounts();

    /// <summary>The current span reverts when an async method returns.</summary>
    private async Task<T> WithinSpan<T>(Func<Task<T>> call)
    {
        Activity.Current = operatorSpan();
        return await call();
    }
}
