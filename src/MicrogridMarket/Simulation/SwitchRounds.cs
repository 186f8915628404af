using MicrogridMarket.Markets;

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

    // By participant, the offers that were taken from its last reply.
    private readonly List<int>[] taken = [.. traders.Select(_ => new List<int>())];

    // By run, the offers of the current round in order of name.
    private readonly List<List<TakenSwitch>> offers = [];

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
            var replies = await Task.WhenAll(
                Array.ConvertAll(asked, i => traders[i].OfferSwitches(RequestTo(auctions, i, withNewPrices)))
            );
            if (asked.Length == 0 || round == MaxRounds)
            {
                break;
            }

            SortByRun(auctions, asked, replies);
            withNewPrices = ChooseInEachRun(auctions, able);
        }

        auctions.FindMakeWholePayments();
    }

    private static bool PricesDiffer(in AuctionResult before, in AuctionResult after) =>
        Math.Abs(after.EnergyPrice.GetValueOrDefault() - before.EnergyPrice.GetValueOrDefault()) > PriceTolerance
        || Math.Abs(after.ReservePrice - before.ReservePrice) > PriceTolerance;

    private SwitchRequest RequestTo(PeriodAuctions auctions, int participant, int[] withNewPrices)
    {
        int[] places = [.. taken[participant]];
        taken[participant].Clear();
        return new SwitchRequest(
            auctions.Period,
            auctions.Round.IsRealTime,
            places,
            withNewPrices,
            auctions.ResultsOf(participant)
        );
    }

    private void SortByRun(PeriodAuctions auctions, int[] asked, SwitchOffer[][] replies)
    {
        offers.ForEach(ofRun => ofRun.Clear());
        for (var k = 0; k < asked.Length; k++)
        {
            for (var place = 0; place < replies[k].Length; place++)
            {
                var offer = replies[k][place];
                var required = offer.IsRequired
                    ? offer.Blocks
                    : auctions.SwitchesIn(offer.Run).Of(asked[k])?.RequiredBid;
                offers[offer.Run].Add(new TakenSwitch(offer, asked[k], place) { RequiredBid = required });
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
    private bool Choose(PeriodAuctions auctions, int run, List<TakenSwitch> some)
    {
        foreach (var offer in some)
        {
            if (offer.Offer.IsRequired)
            {
                auctions.OpenToSwitches(run).Set(offer.Participant, offer);
                taken[offer.Participant].Add(offer.Place);
            }
        }

        var required = some.RemoveAll(offer => offer.Offer.IsRequired);
        if (required > 0)
        {
            auctions.Clear(run);
        }

        var chosen = selection.Choose(auctions, run, some);
        foreach (var offer in chosen)
        {
            taken[offer.Participant].Add(offer.Place);
        }

        return required + chosen.Count > 0;
    }
}
