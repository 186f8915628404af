namespace MicrogridMarket.Markets;

/// <summary>An offer to switch, as the operator keeps it while it is tried or stands in an auction.</summary>
internal sealed class TakenSwitch
{
    private SwitchOffer offer;
    private Award[] awards = [];

    public ref readonly SwitchOffer Offer => ref offer;

    /// <summary>Whose it is.</summary>
    public int Participant { get; private set; }

    /// <summary>Its place in that participant's reply.</summary>
    public int Place { get; private set; }

    /// <summary>The award of each of its blocks.</summary>
    public ArraySegment<Award> Awards => new(awards, 0, offer.Blocks.Count);

    /// <summary>Per hour, once the auction is final.</summary>
    public double MakeWhole { get; set; }

    /// <summary>The bid that its fixed cost is counted from, if that is not the participant's first.</summary>
    public ArraySegment<Block>? RequiredBid { get; set; }

    /// <summary>Makes it stand for a new offer.</summary>
    public TakenSwitch Holding(in SwitchOffer newOffer, int participant, int place)
    {
        offer = newOffer;
        Participant = participant;
        Place = place;
        MakeWhole = 0;
        RequiredBid = null;
        if (awards.Length < offer.Blocks.Count)
        {
            awards = new Award[2 * offer.Blocks.Count];
        }

        return this;
    }
}
