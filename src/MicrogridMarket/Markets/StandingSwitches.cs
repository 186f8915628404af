using System.Runtime.InteropServices;

namespace MicrogridMarket.Markets;

/// <summary>The offers that stand in place of their participants' bids in one auction. Each has at most one.</summary>
internal sealed class StandingSwitches
{
    private readonly List<TakenSwitch> offers = [];

    // Their participants, in rising order.
    private readonly List<int> participants = [];

    /// <summary>For an auction that has had no offer. It stays empty.</summary>
    public static StandingSwitches None { get; } = new();

    /// <summary>In order of participant.</summary>
    public ReadOnlySpan<TakenSwitch> All => CollectionsMarshal.AsSpan(offers);

    /// <summary>It is null if the participant's first bid stands.</summary>
    public TakenSwitch? Of(int participant) =>
        offers.Count > 0 && PlaceOf(participant) is >= 0 and var place ? offers[place] : null;

    public void Clear()
    {
        offers.Clear();
        participants.Clear();
    }

    /// <summary>Lets an offer stand, or with null the participant's first bid.</summary>
    public void Set(int participant, TakenSwitch? offer)
    {
        var place = PlaceOf(participant);
        if (place >= 0)
        {
            participants.RemoveAt(place);
            offers.RemoveAt(place);
        }

        if (offer is not null)
        {
            participants.Insert(place >= 0 ? place : ~place, participant);
            offers.Insert(place >= 0 ? place : ~place, offer);
        }
    }

    /// <summary>For a participant without an offer, it is the complement of the place where one would go.</summary>
    private int PlaceOf(int participant) => CollectionsMarshal.AsSpan(participants).BinarySearch(participant);
}
