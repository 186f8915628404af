using System.Runtime.CompilerServices;

namespace MicrogridMarket.Markets;

/// <summary>
/// One auction of one run: its bids and the grid's offer, with room for its awards. It is valid during one call.
/// </summary>
public sealed class AuctionRound
{
    private readonly AuctionResult[] results;
    private readonly Award[][] blockAwards;

    private Bids[] bids = [];
    private int periods;
    private int periodIndex;
    private int run;

    internal AuctionRound(int participants, bool isRealTime)
    {
        IsRealTime = isRealTime;
        results = new AuctionResult[participants];
        Switches = new TakenSwitch?[participants];
        blockAwards = [.. results.Select(_ => Array.Empty<Award>())];
    }

    /// <summary>False in the day-ahead market.</summary>
    public bool IsRealTime { get; }

    /// <summary>The study's period, from 0.</summary>
    public int Period { get; internal set; }

    /// <summary>What the wholesale grid offers.</summary>
    public GridOffer Grid { get; internal set; }

    /// <summary>The MW of reserve that the microgrids must hold between them.</summary>
    public double ReserveRequirement { get; internal set; }

    /// <summary>The number of microgrids. They come in order of name.</summary>
    public int Participants => results.Length;

    /// <summary>Takes each participant's net award and its own prices.</summary>
    public Span<AuctionResult> Results => results;

    /// <summary>The outcome of a similar auction, from which a search for prices may start.</summary>
    internal Clearing WarmStart { get; set; }

    /// <summary>It is null without a network.</summary>
    internal NetworkTerms? Network { get; set; }

    /// <summary>Takes what the auction decides for that network.</summary>
    internal NetworkClearing? NetworkClearing { get; set; }

    /// <summary>A participant's blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Block> BidOf(int participant) =>
        Switches[participant] is { } taken ? taken.Offer.Blocks : FirstBidOf(participant);

    /// <summary>Takes the award of each of a participant's blocks. Every one must be set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Award> BlockAwardsOf(int participant)
    {
        if (Switches[participant] is { } taken)
        {
            return taken.Awards;
        }

        var starts = bids[participant].Starts;
        var bid = BidIndex(participant);
        return blockAwards[participant].AsSpan(starts[bid], starts[bid + 1] - starts[bid]);
    }

    /// <summary>For each participant, an offer that stands in place of its bid, if any.</summary>
    internal TakenSwitch?[] Switches { get; }

    /// <summary>A participant's blocks before any switch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<Block> FirstBidOf(int participant) => bids[participant][BidIndex(participant)];

    /// <summary>
    /// The awards of all of a participant's blocks, bid after bid. They last until the next bids are received.
    /// </summary>
    internal Award[] AllBlockAwardsOf(int participant) => blockAwards[participant];

    /// <summary>Takes every participant's bids for some periods of a batch of runs.</summary>
    internal void Receive(Bids[] allBids, int periodCount)
    {
        bids = allBids;
        periods = periodCount;
        for (var i = 0; i < bids.Length; i++)
        {
            var blocks = bids[i].Starts[^1];
            if (blockAwards[i].Length < blocks)
            {
                // A quarter more saves growing again at once.
                blockAwards[i] = new Award[blocks + (blocks / 4)];
            }
        }
    }

    /// <summary>Turns to the bids for one of those periods, counted from 0, in one run of the batch.</summary>
    internal void Select(int index, int runInBatch)
    {
        periodIndex = index;
        run = runInBatch;
    }

    /// <summary>Bids come by period and then by run, but one bid stands for all runs where they are alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BidIndex(int participant)
    {
        if (IsRealTime)
        {
            return run;
        }

        var count = bids[participant].Count;
        return count == periods ? periodIndex : (periodIndex * (count / periods)) + run;
    }
}
