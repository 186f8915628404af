using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>Shows the mechanism every block of a day-ahead auction.</summary>
internal sealed class DayAheadAuctioneer(MarketMechanism mechanism, int participants)
    : Auctioneer(new AuctionRound(participants, isRealTime: false))
{
    private DayAheadBids[] bids = [];
    private int periods;

    // The auction whose bids the round holds.
    private (int Index, int Run)? selected;

    /// <summary>Whether any participant's bids differ between runs.</summary>
    public bool VariesByRun { get; private set; }

    /// <summary>Takes every participant's bids for a day.</summary>
    public void Receive(DayAheadBids[] allBids, int periodCount)
    {
        Pool.ReturnAll();
        bids = allBids;
        periods = periodCount;
        VariesByRun = Array.Exists(bids, own => own.Count > periodCount);
        selected = null;
    }

    public override void Select(int index, int run)
    {
        var auction = (index, VariesByRun ? run : 0);
        if (selected == auction)
        {
            return;
        }

        selected = auction;
        Round.Bids.Clear();
        for (var i = 0; i < bids.Length; i++)
        {
            // Bids come by period and then by run, but one bid stands for all runs where they are alike.
            var runs = bids[i].Count / periods;
            Round.Bids.AddBid(i, bids[i][runs == 1 ? index : (index * runs) + run]);
        }
    }

    public override Clearing Clear() => mechanism.Clear(Round);
}
