using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>
/// A microgrid as the operator sees it in a batch of runs. The calls come in lockstep, and each reply is valid until
/// the next call. Day-ahead bids and awards are by period and then by run, with one run standing for all where all
/// are alike. Real-time ones are by run.
/// </summary>
internal interface ITrader
{
    /// <summary>Day 0 starts the batch afresh.</summary>
    Task<DayAheadBids> BidDayAhead(Batch batch, int day);

    /// <summary>Takes the switches that the operator has chosen, and offers further ones.</summary>
    Task<SwitchReply> OfferSwitches(SwitchRequest request);

    /// <summary>Takes the day's awards, and bids for its first period in real time.</summary>
    Task<RealTimeBids> AcceptDayAhead(Awards awards);

    /// <summary>Dispatches a period to its awards, and bids for the next one, if the day has one.</summary>
    Task<RealTimeBids> Deliver(Awards awards);

    /// <summary>Gives the bids for which its last reply was <see cref="RealTimeBids.Deferred"/>.</summary>
    Task<RealTimeBids> BidRealTime();

    Task<MicrogridBatchResult> CloseAccounts();
}
