using System.Runtime.InteropServices;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Takes the offers to switch that raise the welfare of the bids in one auction: eq. (C5). An offer's gain at the
/// current prices is the most that it can add, so only gainful ones are tried. Its gain at the prices after it is taken
/// is the least that it adds, so a group in which all still gain then needs no other test.
/// </summary>
/// <param name="rules">The market's.</param>
/// <param name="participants">How many bid.</param>
internal sealed class SwitchSelection(MarketRules rules, int participants)
{
    // Less money per hour than this is no gain. Offers that differ by less go by name.
    private const double MinGain = 1e-6;

    // At most this many of the most gainful offers are compared by the welfare that each gives alone.
    private const int Compared = 4;

    // The offers that gain at the current prices, with the most gainful first; and those that are tried together.
    private readonly List<Candidate> ranked = [];
    private readonly List<Candidate> group = [];
    private readonly List<Candidate> winners = [];

    // By participant. It is all false between two uses.
    private readonly bool[] isInGroup = new bool[participants];

    // These belong to the auction in hand.
    private PeriodAuctions auctions = null!;
    private StandingSwitches standing = StandingSwitches.None;
    private List<TakenSwitch> open = [];
    private int run;

    // The cost of the awards as they stand, once it is known; and whether no trial has overwritten their block awards.
    private double? cost;
    private bool isRoundCurrent;

    /// <summary>The offers of the last choice that were tried in vain, with no switch taken since.</summary>
    public List<TakenSwitch> Refused { get; } = [];

    /// <summary>Lets the offers that it takes stand in the auction.</summary>
    /// <param name="ofPeriod">The auctions.</param>
    /// <param name="runInBatch">Whose auction it is.</param>
    /// <param name="offers">In order of name. At most one of each participant is taken. The list is used up.</param>
    public void Choose(PeriodAuctions ofPeriod, int runInBatch, List<TakenSwitch> offers)
    {
        auctions = ofPeriod;
        run = runInBatch;
        open = offers;
        standing = auctions.OpenToSwitches(run);
        cost = null;
        isRoundCurrent = true;
        Refused.Clear();

        var mayGoTogether = true;
        for (RankOpenOffers(); ranked.Count > 0; RankOpenOffers())
        {
            mayGoTogether = (mayGoTogether && TakeTogether()) || TakeBest();
        }

        if (!isRoundCurrent)
        {
            auctions.Clear(run);
        }
    }

    private void RankOpenOffers()
    {
        auctions.Select(run);
        ranked.Clear();
        foreach (var offer in open)
        {
            var replaced = standing.Of(offer.Participant);
            var gain = Gain(offer, replaced, auctions.ResultOf(run, offer.Participant));
            if (gain > MinGain)
            {
                ranked.Add(new Candidate(offer, replaced, gain, ranked.Count));
            }
        }

        CollectionsMarshal.AsSpan(ranked).Sort();
    }

    /// <summary>
    /// Tries ever smaller groups, until all in one gain at its prices. A group of one must have no rival.
    /// </summary>
    private bool TakeTogether()
    {
        GroupEachParticipantsBest();
        var fewest = ranked.Count == 1 ? 1 : 2;
        while (group.Count >= fewest)
        {
            foreach (var member in group)
            {
                standing.Set(member.Participant, member.Offer);
            }

            var clearing = auctions.Try(run);
            winners.Clear();
            foreach (var member in group)
            {
                if (Gain(member.Offer, member.Replaced, auctions.Auctioneer.PricesOf(member.Participant)) > 0)
                {
                    winners.Add(member);
                }
            }

            if (winners.Count == group.Count)
            {
                Take(CollectionsMarshal.AsSpan(group), clearing);
                return true;
            }

            foreach (var member in group)
            {
                standing.Set(member.Participant, member.Replaced);
            }

            isRoundCurrent = false;
            ShrinkGroup();
        }

        return false;
    }

    private void GroupEachParticipantsBest()
    {
        group.Clear();
        foreach (var candidate in ranked)
        {
            if (!isInGroup[candidate.Participant])
            {
                isInGroup[candidate.Participant] = true;
                group.Add(candidate);
            }
        }

        foreach (var member in group)
        {
            isInGroup[member.Participant] = false;
        }
    }

    /// <summary>It keeps the winners if they are at least half of the group, and otherwise its first half.</summary>
    private void ShrinkGroup()
    {
        if (2 * winners.Count >= group.Count)
        {
            group.Clear();
            group.AddRange(winners);
        }
        else
        {
            CollectionsMarshal.SetCount(group, group.Count / 2);
        }
    }

    /// <summary>Takes the offer that raises welfare most, if any does. Those that do not are dropped.</summary>
    private bool TakeBest()
    {
        var current = cost ??= CostOf(auctions.Try(run));
        var lowest = current;
        Candidate? best = null;
        TakenSwitch? lastTried = null;
        var clearing = default(Clearing);
        foreach (var candidate in CollectionsMarshal.AsSpan(ranked)[..Math.Min(Compared, ranked.Count)])
        {
            if (best is not null && candidate.Gain <= current - lowest + MinGain)
            {
                break;
            }

            standing.Set(candidate.Participant, candidate.Offer);
            lastTried = candidate.Offer;
            clearing = auctions.Try(run);
            var trial = CostOf(clearing);
            standing.Set(candidate.Participant, candidate.Replaced);
            if (trial >= current - MinGain)
            {
                open.Remove(candidate.Offer);
                Refused.Add(candidate.Offer);
            }
            else if (trial < lowest - MinGain)
            {
                best = candidate;
                lowest = trial;
            }
        }

        isRoundCurrent = false;
        if (best is not { } chosen)
        {
            return false;
        }

        standing.Set(chosen.Participant, chosen.Offer);
        Take([chosen], chosen.Offer == lastTried ? clearing : auctions.Try(run));
        cost = lowest;
        return true;
    }

    /// <summary>Keeps the last clearing, and closes all offers of the participants whose offers it took.</summary>
    private void Take(ReadOnlySpan<Candidate> chosen, in Clearing clearing)
    {
        auctions.Keep(run, clearing);
        isRoundCurrent = true;
        cost = null;
        Refused.Clear();
        foreach (var candidate in chosen)
        {
            isInGroup[candidate.Participant] = true;
        }

        open.RemoveAll(offer => isInGroup[offer.Participant]);
        foreach (var candidate in chosen)
        {
            isInGroup[candidate.Participant] = false;
        }
    }

    private double Gain(TakenSwitch offer, TakenSwitch? replaced, in AuctionResult prices)
    {
        var without = replaced is null
            ? auctions.Auctioneer.SurplusOfFirstBid(offer.Participant, prices)
            : BidValue.BestSurplus(replaced.Offer.Blocks, prices) - replaced.Offer.FixedCost;
        return BidValue.BestSurplus(offer.Offer.Blocks, prices) - offer.Offer.FixedCost - without;
    }

    /// <summary>Eq. (A1) for the awards that the round holds, plus the fixed costs of its switches.</summary>
    private double CostOf(in Clearing clearing)
    {
        var round = auctions.Round;
        var grid = round.Grid;
        return grid.CostOf(clearing)
            - (grid.ReservePrice.GetValueOrDefault() * clearing.GridReserve)
            + (rules.ReserveShortagePrice * clearing.ReserveShortfall)
            + (round.NetworkClearing?.Cost ?? 0)
            + auctions.Auctioneer.CostOfAwards();
    }

    /// <summary>An offer that gains at the current prices. The most gainful sorts first.</summary>
    /// <param name="Offer">The offer.</param>
    /// <param name="Replaced">Its participant's standing switch, if any.</param>
    /// <param name="Gain">Per hour.</param>
    /// <param name="Order">Its place in order of name.</param>
    private readonly record struct Candidate(TakenSwitch Offer, TakenSwitch? Replaced, double Gain, int Order)
        : IComparable<Candidate>
    {
        private readonly double rank = Math.Round(Gain / MinGain);

        public int Participant { get; } = Offer.Participant;

        public int CompareTo(Candidate other) => rank == other.rank ? Order - other.Order : other.rank.CompareTo(rank);
    }
}
