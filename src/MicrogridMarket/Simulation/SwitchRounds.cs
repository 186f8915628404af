using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Asks the microgrids for switches at an auction's provisional prices, round after round, until none is taken.
/// </summary>
internal sealed class SwitchRounds(MarketRules rules, IReadOnlyList<ITrader> traders, PeriodAuctions auctions)
{
    // Prices that differ by less than this are the same.
    private const double PriceTolerance = 1e-6;

    // Each switch raises the welfare of the bids, so the rounds end by themselves. This bound is for a market design
    // whose awards do not maximise welfare, or a bidding rule whose prices change each time that it is asked.
    private const int MaxRounds = 100;

    // By participant: the runs to ask about next, and the offers that were taken from its last reply.
    private readonly List<int>[] runsToAsk = [.. traders.Select(_ => new List<int>())];
    private readonly List<int>[] taken = [.. traders.Select(_ => new List<int>())];

    /// <param name="able">The participants that may switch. Every run has cleared with the first bids.</param>
    public async Task Run(int[] able)
    {
        Array.ForEach(able, i => runsToAsk[i].AddRange(Enumerable.Range(0, auctions.Runs)));

        for (var round = 1; Array.FindAll(able, i => runsToAsk[i].Count > 0) is [_, ..] asked; round++)
        {
            var replies = await Task.WhenAll(asked.Select(i => traders[i].OfferSwitches(RequestTo(i))));
            var offers = asked
                .Zip(replies)
                .SelectMany(reply => reply.Second.Select((offer, place) => Enter(offer, reply.First, place)));
            foreach (var ofRun in offers.Where(_ => round < MaxRounds).GroupBy(offer => offer.Offer.Run))
            {
                if (rules.HasLocalTrade)
                {
                    ChooseIn(ofRun.Key, [.. ofRun], able);
                    continue;
                }

                // With no local trade, no microgrid's switch changes anything for another.
                foreach (var own in ofRun.GroupBy(offer => offer.Participant))
                {
                    ChooseIn(ofRun.Key, [.. own], [own.Key]);
                }
            }
        }

        auctions.FindMakeWholePayments();
    }

    private static bool PricesDiffer(in AuctionResult before, in AuctionResult after) =>
        Math.Abs(after.EnergyPrice.GetValueOrDefault() - before.EnergyPrice.GetValueOrDefault()) > PriceTolerance
        || Math.Abs(after.ReservePrice - before.ReservePrice) > PriceTolerance;

    private SwitchRequest RequestTo(int participant)
    {
        int[] runs = [.. runsToAsk[participant]];
        var provisional = Array.ConvertAll(runs, run => auctions.ResultOf(run, participant));
        var request = new SwitchRequest(
            auctions.Period,
            auctions.Round.IsRealTime,
            auctions.Runs,
            [.. taken[participant]],
            runs,
            provisional
        );
        runsToAsk[participant].Clear();
        taken[participant].Clear();
        return request;
    }

    private TakenSwitch Enter(SwitchOffer offer, int participant, int place) =>
        new(offer, participant, place)
        {
            RequiredBid = offer.IsRequired ? offer.Blocks : auctions.SwitchOf(offer.Run, participant)?.RequiredBid,
        };

    private void ChooseIn(int run, List<TakenSwitch> offers, int[] able)
    {
        // Without a network, all have the same prices.
        var watched = auctions.Network is null ? able[..1] : able;
        var before = Array.ConvertAll(watched, i => auctions.ResultOf(run, i));
        var chosen = offers.FindAll(offer => offer.Offer.IsRequired);
        if (chosen.Count > 0)
        {
            chosen.ForEach(offer => auctions.SwitchesOf(run)[offer.Participant] = offer);
            auctions.Clear(run);
        }

        chosen.AddRange(
            new SwitchSelection(rules, auctions, run).Choose(offers.FindAll(offer => !offer.Offer.IsRequired))
        );
        chosen.ForEach(offer => taken[offer.Participant].Add(offer.Place));

        // At the same prices, only those who have switched can have anything new to offer.
        var pricesMoved =
            chosen.Count > 0 && watched.Where((i, k) => PricesDiffer(before[k], auctions.ResultOf(run, i))).Any();
        foreach (var participant in pricesMoved ? able : chosen.Select(offer => offer.Participant))
        {
            runsToAsk[participant].Add(run);
        }
    }
}
