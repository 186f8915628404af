using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>Holds one market's bids for a batch of runs, and has each auction cleared.</summary>
/// <param name="round">The terms of the auction in hand, and its results.</param>
internal abstract class Auctioneer(AuctionRound round)
{
    public AuctionRound Round => round;

    /// <summary>Its switches last until the next bids are received.</summary>
    public SwitchPool Pool { get; } = new();

    /// <summary>Turns to one auction.</summary>
    /// <param name="index">Its period's place among those that the bids cover.</param>
    /// <param name="run">Within the batch.</param>
    public abstract void Select(int index, int run);

    /// <summary>A participant's whole bid in it, before any switch. It is valid until the next call.</summary>
    public virtual ReadOnlySpan<Block> FirstBidOf(int participant) => round.Bids.BidOf(participant);

    /// <summary>What that bid earns per hour with its best award at some prices.</summary>
    public virtual double SurplusOfFirstBid(int participant, in AuctionResult prices) =>
        BidValue.BestSurplus(FirstBidOf(participant), prices);

    /// <summary>Clears it on the terms and with the switches that the round holds. This may be only a trial.</summary>
    public abstract Clearing Clear();

    /// <summary>A participant's prices in the last clearing. Its award may be missing.</summary>
    public virtual AuctionResult PricesOf(int participant) => round.Results[participant];

    /// <summary>Completes the round's results, and makes the block awards of the last clearing the run's own.</summary>
    public virtual void KeepAwards() { }

    /// <summary>What the participants' awards in the last clearing cost per hour, with their switches.</summary>
    public virtual double CostOfAwards()
    {
        var total = 0.0;
        for (var i = 0; i < round.Participants; i++)
        {
            total += BidValue.Cost(round.BidOf(i), round.BlockAwardsOf(i));
            total += round.Switches.Of(i)?.Offer.FixedCost ?? 0;
        }

        return total;
    }
}
