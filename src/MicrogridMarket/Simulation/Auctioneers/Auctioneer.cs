using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>Holds one market's bids for a batch of runs, and puts each auction's before the mechanism.</summary>
/// <param name="round">What the mechanism sees.</param>
internal abstract class Auctioneer(AuctionRound round)
{
    public AuctionRound Round => round;

    /// <summary>Turns to one auction.</summary>
    /// <param name="index">Its period's place among those that the bids cover.</param>
    /// <param name="run">Within the batch.</param>
    public abstract void Select(int index, int run);

    /// <summary>A participant's whole bid in it, before any switch. It is valid until the next call.</summary>
    public abstract ReadOnlySpan<Block> FirstBidOf(int participant);

    /// <summary>Clears it on the terms and with the switches that the round holds, and fills in the results.</summary>
    public abstract Clearing Clear();

    /// <summary>Makes the block awards of the last clearing the run's own.</summary>
    public virtual void KeepAwards() { }

    /// <summary>What the participants' awards in the last clearing cost per hour, with their switches.</summary>
    public virtual double CostOfAwards()
    {
        var total = 0.0;
        for (var i = 0; i < round.Participants; i++)
        {
            total += BidValue.Cost(round.BidOf(i), round.BlockAwardsOf(i)) + (round.Switches[i]?.Offer.FixedCost ?? 0);
        }

        return total;
    }
}
