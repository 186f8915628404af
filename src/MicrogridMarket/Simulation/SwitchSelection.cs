using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Takes the offers to switch that raise the welfare of the bids in one auction: eq. (C5). An offer's gain at the
/// current prices is the most that it can add, so only gainful ones are tried. Its gain at the prices after it is taken
/// is the least that it adds, so a group in which all still gain then needs no other test.
/// </summary>
internal sealed class SwitchSelection(MarketRules rules, PeriodAuctions auctions, int run)
{
    // Less money per hour than this is no gain. Offers that differ by less go by name.
    private const double MinGain = 1e-6;

    // At most this many of the most gainful offers are compared by the welfare that each gives alone.
    private const int Compared = 4;

    private readonly TakenSwitch?[] standing = auctions.SwitchesOf(run);
    private readonly List<TakenSwitch> taken = [];

    // The cost of the awards as they stand, once it is known; and whether no trial has overwritten their block awards.
    private double? cost;
    private bool isRoundCurrent = true;

    /// <param name="offers">In order of name. At most one of each participant is taken.</param>
    public List<TakenSwitch> Choose(List<TakenSwitch> offers)
    {
        var mayGoTogether = true;
        while (Gainful(offers) is [_, ..] ranked)
        {
            if (
                mayGoTogether
                && TakeTogether(
                    [.. ranked.Select(each => each.Offer).DistinctBy(offer => offer.Participant)],
                    isOnlyOffer: ranked.Count == 1
                )
            )
            {
                continue;
            }

            mayGoTogether = TakeBest(ranked[..Math.Min(Compared, ranked.Count)], offers);
        }

        if (!isRoundCurrent)
        {
            auctions.Clear(run);
        }

        return taken;
    }

    /// <summary>The offers that gain at the current prices, with the most gainful first.</summary>
    private List<(TakenSwitch Offer, double Gain)> Gainful(List<TakenSwitch> offers)
    {
        auctions.Select(run);
        offers.RemoveAll(offer => taken.Exists(other => other.Participant == offer.Participant));
        var gains = offers.Select(offer =>
            (Offer: offer, Gain: Gain(offer, standing[offer.Participant], auctions.ResultOf(run, offer.Participant)))
        );
        return [.. gains.Where(each => each.Gain > MinGain).OrderByDescending(each => Math.Round(each.Gain / MinGain))];
    }

    /// <summary>
    /// Tries ever smaller groups, until all in one gain at its prices. A group of one must have no rival.
    /// </summary>
    private bool TakeTogether(List<TakenSwitch> group, bool isOnlyOffer)
    {
        while (group.Count > (isOnlyOffer ? 0 : 1))
        {
            var replaced = group.ConvertAll(offer => standing[offer.Participant]);
            group.ForEach(offer => standing[offer.Participant] = offer);
            var clearing = auctions.Try(run);
            var winners = group
                .Where((offer, k) => Gain(offer, replaced[k], auctions.Round.Results[offer.Participant]) > 0)
                .ToList();
            if (winners.Count == group.Count)
            {
                Take(group, clearing);
                return true;
            }

            foreach (var (offer, before) in group.Zip(replaced))
            {
                standing[offer.Participant] = before;
            }

            isRoundCurrent = false;
            group = 2 * winners.Count >= group.Count ? winners : group[..(group.Count / 2)];
        }

        return false;
    }

    /// <summary>Takes the offer that raises welfare most, if any does. Those that do not are dropped.</summary>
    private bool TakeBest(List<(TakenSwitch Offer, double Gain)> compared, List<TakenSwitch> offers)
    {
        var current = cost ??= CostOf(auctions.Try(run));
        var lowest = current;
        TakenSwitch? best = null;
        TakenSwitch? lastTried = null;
        var clearing = default(Clearing);
        foreach (var (offer, gain) in compared)
        {
            if (best is not null && gain <= current - lowest + MinGain)
            {
                break;
            }

            var before = standing[offer.Participant];
            standing[offer.Participant] = offer;
            lastTried = offer;
            clearing = auctions.Try(run);
            var trial = CostOf(clearing);
            standing[offer.Participant] = before;
            if (trial >= current - MinGain)
            {
                offers.Remove(offer);
            }
            else if (trial < lowest - MinGain)
            {
                best = offer;
                lowest = trial;
            }
        }

        isRoundCurrent = false;
        if (best is not null)
        {
            standing[best.Participant] = best;
            Take([best], best == lastTried ? clearing : auctions.Try(run));
            cost = lowest;
        }

        return best is not null;
    }

    private void Take(List<TakenSwitch> group, in Clearing clearing)
    {
        auctions.Keep(run, clearing);
        taken.AddRange(group);
        isRoundCurrent = true;
        cost = null;
    }

    private double Gain(TakenSwitch offer, TakenSwitch? replaced, in AuctionResult prices)
    {
        var current = replaced?.Offer.Blocks ?? auctions.Auctioneer.FirstBidOf(offer.Participant);
        var without = BidValue.BestSurplus(current, prices) - (replaced?.Offer.FixedCost ?? 0);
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
}
