namespace MicrogridMarket.Markets;

/// <summary>An offer to switch, as the operator keeps it while it stands in an auction.</summary>
/// <param name="offer">The offer.</param>
/// <param name="participant">Whose it is.</param>
/// <param name="place">Its place in that participant's reply.</param>
internal sealed class TakenSwitch(SwitchOffer offer, int participant, int place)
{
    public SwitchOffer Offer => offer;

    public int Participant => participant;

    public int Place => place;

    /// <summary>The award of each of its blocks.</summary>
    public Award[] Awards => field ??= new Award[offer.Blocks.Length];

    /// <summary>Per hour, once the auction is final.</summary>
    public double MakeWhole { get; set; }

    /// <summary>The bid that its fixed cost is counted from, if that is not the participant's first.</summary>
    public Block[]? RequiredBid { get; init; }
}
