using MicrogridMarket.Markets;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Asks the microgrids for switches at an auction's provisional prices, round after round, until none is taken.
/// </summary>
internal sealed class SwitchRounds(MarketRules rules, IReadOnlyList<ITrader> traders)
{
    // Prices that differ by less than this are the same.
    private const double PriceTolerance = 1e-6;

    // Each switch raises the welfare of the bids, so the rounds end by themselves. This bound is for a market design
    // whose awards do not maximise welfare, or a bidding rule whose prices change each time that it is asked.
    private const int MaxRounds = 100;

    private readonly SwitchSelection selection = new(rules, traders.Count);

    // By participant, the offers that were taken from its last reply, and those that were refused.
    private readonly List<int>[] taken = [.. traders.Select(_ => new List<int>())];
    private readonly List<int>[] refused = [.. traders.Select(_ => new List<int>())];

    // These belong to the current round: each participant's reply, and by run the offers in order of name.
    private readonly SwitchReply[] replies = new SwitchReply[traders.Count];
    private readonly List<List<(int Participant, int Place)>> offers = [];

    // The offers that are being chosen from, and those of them that are still open.
    private readonly List<TakenSwitch> inHand = [];
    private readonly List<TakenSwitch> open = [];

    /// <param name="auctions">Every run has cleared with the first bids.</param>
    /// <param name="able">The participants that may switch.</param>
    public async Task Run(PeriodAuctions auctions, int[] able)
    {
        while (offers.Count < auctions.Runs)
        {
            offers.Add([]);
        }

        int[] withNewPrices = [.. Enumerable.Range(0, auctions.Runs)];
        for (var round = 1; ; round++)
        {
            // At the same prices, only those who have switched can have anything new to offer.
            var asked = withNewPrices.Length > 0 ? able : Array.FindAll(able, i => taken[i].Count > 0);
            var answers = await Task.WhenAll(
                Array.ConvertAll(asked, i => traders[i].OfferSwitches(RequestTo(auctions, i, withNewPrices)))
            );
            Array.ForEach(taken, places => places.Clear());
            Array.ForEach(refused, places => places.Clear());
            if (asked.Length == 0 || round == MaxRounds)
            {
                break;
            }

            SortByRun(asked, answers);
            withNewPrices = ChooseInEachRun(auctions, able);
        }

        auctions.FindMakeWholePayments();
    }

    private static bool PricesDiffer(in AuctionResult before, in AuctionResult after) =>
        Math.Abs(after.EnergyPrice.GetValueOrDefault() - before.EnergyPrice.GetValueOrDefault()) > PriceTolerance
        || Math.Abs(after.ReservePrice - before.ReservePrice) > PriceTolerance;

    private SwitchRequest RequestTo(PeriodAuctions auctions, int participant, int[] withNewPrices) =>
        new(
            auctions.Period,
            auctions.Round.IsRealTime,
            [.. taken[participant]],
            [.. refused[participant]],
            withNewPrices,
            auctions.ResultsOf(participant)
        );

    private void SortByRun(int[] asked, SwitchReply[] answers)
    {
        offers.ForEach(ofRun => ofRun.Clear());
        foreach (var (participant, reply) in asked.Zip(answers))
        {
            replies[participant] = reply;
            var own = AsSpan(reply.Offers);
            for (var place = 0; place < own.Length; place++)
            {
                offers[own[place].Run].Add((participant, place));
            }
        }
    }

    /// <summary>Returns the runs whose prices have moved for all.</summary>
    private int[] ChooseInEachRun(PeriodAuctions auctions, int[] able)
    {
        // Without a network, all have the same prices.
        var watched = auctions.Network is null ? able[..1] : able;
        var before = new AuctionResult[watched.Length];
        var moved = new List<int>();
        for (var run = 0; run < auctions.Runs; run++)
        {
            if (offers[run].Count == 0)
            {
                continue;
            }

            if (!rules.HasLocalTrade)
            {
                ChooseForEachAlone(auctions, run);
                continue;
            }

            for (var k = 0; k < watched.Length; k++)
            {
                before[k] = auctions.ResultOf(run, watched[k]);
            }

            var hasMoved = false;
            var isChanged = Choose(auctions, run, offers[run]);
            for (var k = 0; k < watched.Length && isChanged; k++)
            {
                hasMoved |= PricesDiffer(before[k], auctions.ResultOf(run, watched[k]));
            }

            if (hasMoved)
            {
                moved.Add(run);
            }
        }

        return [.. moved];
    }

    /// <summary>With no local trade, no microgrid's switch changes anything for another.</summary>
    private void ChooseForEachAlone(PeriodAuctions auctions, int run)
    {
        foreach (var own in offers[run].GroupBy(offer => offer.Participant))
        {
            Choose(auctions, run, [.. own]);
        }
    }

    /// <summary>Takes the required offers, and then the gainful ones. It returns whether it took any.</summary>
    private bool Choose(PeriodAuctions auctions, int run, List<(int Participant, int Place)> some)
    {
        var pool = auctions.Auctioneer.Pool;
        var standing = auctions.OpenToSwitches(run);
        inHand.Clear();
        open.Clear();
        foreach (var (participant, place) in some)
        {
            var offer = pool.NewOffer(replies[participant].Offers[place], participant, place);
            inHand.Add(offer);
            if (offer.Offer.IsRequired)
            {
                offer.RequiredBid = offer.Offer.Blocks;
                standing.Set(participant, offer);
            }
            else
            {
                offer.RequiredBid = auctions.Round.IsRealTime ? null : standing.Of(participant)?.RequiredBid;
                open.Add(offer);
            }
        }

        if (open.Count < inHand.Count)
        {
            auctions.Clear(run);
        }

        selection.Choose(auctions, run, open);
        foreach (var offer in selection.Refused)
        {
            refused[offer.Participant].Add(offer.Place);
        }

        var tookAny = false;
        foreach (var offer in inHand)
        {
            if (standing.Of(offer.Participant) == offer)
            {
                taken[offer.Participant].Add(offer.Place);
                tookAny = true;
            }
            else
            {
                pool.Return(offer);
            }
        }

        return tookAny;
    }
}
