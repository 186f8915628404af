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
        Switches = new TakenSwitch?[participants];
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
        Switches[participant] is { } taken ? taken.Offer.Blocks : Bids.BidOf(participant);

    /// <summary>Takes the award of each of a participant's blocks. Every one must be set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Award> BlockAwardsOf(int participant) =>
        Switches[participant] is { } taken ? taken.Awards : Bids.AwardsOf(participant);

    /// <summary>The participants' blocks before any switch.</summary>
    internal BidList Bids { get; set; }

    /// <summary>For each participant, an offer that stands in place of its bid, if any.</summary>
    internal TakenSwitch?[] Switches { get; }

    /// <summary>
    /// Stands for the blocks that a <see cref="BlockScreen"/> has left out. Only a mechanism that
    /// <see cref="MarketMechanism.TakesScreenedBids"/> is given any.
    /// </summary>
    internal DecidedBlocks Decided { get; set; }

    /// <summary>Such a mechanism says here among which prices it chose.</summary>
    internal PriceRange SupportingPrices { get; set; }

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
