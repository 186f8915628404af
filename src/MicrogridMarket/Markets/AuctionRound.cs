using System.Runtime.CompilerServices;

namespace MicrogridMarket.Markets;

/// <summary>
/// One auction of one run: its bids and the grid's offer, with room for its awards. It is valid during one call.
/// </summary>
public sealed class AuctionRound
{
    private readonly AuctionResult[] results;

    internal AuctionRound(int participants, bool isRealTime)
    {
        IsRealTime = isRealTime;
        results = new AuctionResult[participants];
        Bids = new BidList(participants);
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
        Switches.Of(participant) is { } taken ? taken.Offer.Blocks : Bids.BidOf(participant);

    /// <summary>Takes the award of each of a participant's blocks. Every one must be set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Award> BlockAwardsOf(int participant) =>
        Switches.Of(participant) is { } taken ? taken.Awards : Bids.AwardsOf(participant);

    /// <summary>The participants' blocks before any switch.</summary>
    internal BidList Bids { get; }

    /// <summary>The offers that stand in place of some of those.</summary>
    internal StandingSwitches Switches { get; set; } = StandingSwitches.None;

    /// <summary>Takes one bid from every participant.</summary>
    internal void Receive(IEnumerable<Block[]> bids)
    {
        Bids.Clear();
        foreach (var (participant, bid) in bids.Index())
        {
            Bids.AddBid(participant, bid);
        }
    }
}
