using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Reuses the objects in which one market keeps its offers to switch. New ones would live just long enough to make
/// every garbage collection slow.
/// </summary>
internal sealed class SwitchPool
{
    private readonly Stack<TakenSwitch> spareOffers = [];
    private readonly List<StandingSwitches> auctions = [];
    private int auctionsInUse;

    public TakenSwitch NewOffer(in SwitchOffer offer, int participant, int place) =>
        (spareOffers.TryPop(out var spare) ? spare : new TakenSwitch()).Holding(offer, participant, place);

    /// <summary>Takes back an offer that does not stand.</summary>
    public void Return(TakenSwitch offer) => spareOffers.Push(offer);

    /// <summary>An auction's switches, with none so far.</summary>
    public StandingSwitches NewAuction()
    {
        if (auctionsInUse == auctions.Count)
        {
            auctions.Add(new StandingSwitches());
        }

        return auctions[auctionsInUse++];
    }

    /// <summary>Takes back every auction's switches, once they are settled.</summary>
    public void ReturnAll()
    {
        foreach (var standing in auctions.Take(auctionsInUse))
        {
            foreach (var offer in standing.All)
            {
                Return(offer);
            }

            standing.Clear();
        }

        auctionsInUse = 0;
    }
}
