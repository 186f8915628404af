using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;

namespace MicrogridMarket.Simulation;

/// <summary>
/// A learning agent that changes a microgrid's bids from one period to the next. Its microgrid defers each real-time
/// bid, so that the agent can see a period's conditions before it acts.
/// </summary>
internal interface IAgent
{
    /// <summary>The bidder for one run of a batch.</summary>
    /// <param name="run">Within the batch.</param>
    /// <param name="own">The bidder of the scenario's rule, or null if that bids at cost.</param>
    Bidder BidderFor(int run, Bidder? own);

    /// <summary>It is told what the assets did in the period that was just delivered, in the run's pack.</summary>
    void OnDelivered(int run, ReadOnlySpan<OutputPack> outputs);
}
