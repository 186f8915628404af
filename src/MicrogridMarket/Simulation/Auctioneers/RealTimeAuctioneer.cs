using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Simulation;

/// <summary>Takes real-time bids in packs of runs, and gives their awards back in packs.</summary>
/// <param name="participants">How many bid.</param>
internal abstract class RealTimeAuctioneer(int participants)
    : Auctioneer(new AuctionRound(participants, isRealTime: true))
{
    // With fewer participants than this, an auction is too small to gain from a screen.
    private const int FewestToScreen = 10;

    /// <summary>By participant.</summary>
    protected RealTimeBids[] Bids { get; private set; } = [];

    /// <summary>By participant, and then by block.</summary>
    protected AwardPack[][] BlockAwards { get; } = [.. Enumerable.Repeat<AwardPack[]>([], participants)];

    public static RealTimeAuctioneer For(MarketSetup setup, MarketMechanism mechanism, int participants) =>
        mechanism.HasUniformRealTimePrices && setup.Network is null && participants >= FewestToScreen
            ? new ScreeningAuctioneer(setup.Market, participants)
            : new WholeBidAuctioneer(mechanism, participants);

    /// <summary>The awards of all of a participant's blocks. They last until the next bids are received.</summary>
    public AwardPack[] BlockAwardsOf(int participant) => BlockAwards[participant];

    /// <summary>Takes every participant's bids for a period. Its runs must then first be cleared in order.</summary>
    /// <param name="bids">By participant.</param>
    /// <param name="offers">The grid's, by run.</param>
    /// <param name="dayAheadOf">A run's day-ahead outcome for the period.</param>
    public virtual void Receive(RealTimeBids[] bids, GridOffer[] offers, Func<int, Clearing> dayAheadOf)
    {
        Pool.ReturnAll();
        Bids = bids;
        for (var i = 0; i < bids.Length; i++)
        {
            var blocks = bids[i].Starts[^1];
            if (BlockAwards[i].Length < blocks)
            {
                // A quarter more saves growing again at once.
                BlockAwards[i] = new AwardPack[blocks + (blocks / 4)];
            }
        }
    }

    /// <summary>Puts the awards of blocks that were taken out of their packs back into a run's lane.</summary>
    protected void PutAwardsBack(BidList blocks, int run)
    {
        var origins = blocks.Origins;
        var awards = blocks.Awards[..origins.Length];
        var lane = run % Pack.Width;
        for (var k = 0; k < origins.Length; k++)
        {
            BlockAwards[origins[k].Participant][origins[k].Place].Set(lane, awards[k]);
        }
    }
}
