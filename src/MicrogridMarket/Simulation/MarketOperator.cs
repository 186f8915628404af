using System.Diagnostics;
using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Runs both markets for batch after batch of runs, by the scenario's design. It sees bids, and never assets.
/// </summary>
internal sealed class MarketOperator(MarketSetup setup, IReadOnlyList<ITrader> traders)
{
    private readonly MarketMechanism mechanism = setup.Market.CreateMechanism();
    private readonly AuctionRound dayAheadRound = new(traders.Count, isRealTime: false);
    private readonly AuctionRound realTimeRound = new(traders.Count, isRealTime: true);

    // These hold one entry for each participant while a period of one run is settled.
    private readonly AuctionResult[] dayAheadResults = new AuctionResult[traders.Count];
    private readonly Payment[] payments = new Payment[traders.Count];

    public async Task<BatchResult> Run(Batch batch)
    {
        var ledger = new SystemLedger(setup, batch, traders.Count);
        var grid = new GridDraws(setup, batch.FirstRun, batch.Runs);
        var realTime = NewAwards(batch.Runs, payments: batch.Runs);
        var clearingTime = new Stopwatch();
        foreach (var (dayIndex, day) in setup.Timeline.Days.Index())
        {
            var offers = day.Map(_ => grid.Next());
            var bids = await AskAll((trader, _) => trader.BidDayAhead(batch, dayIndex));
            var dayAhead = ClearDayAhead(
                batch,
                day,
                bids,
                [.. offers.Select(offer => offer.DayAhead)],
                grid.DayAheadVariesByRun
            );
            bids = await AskAll((trader, i) => trader.AcceptDayAhead(dayAhead.Awards[i]));
            for (var t = 0; t < day.Count; t++)
            {
                clearingTime.Start();
                realTimeRound.Receive(bids, periodCount: 1);
                for (var run = 0; run < batch.Runs; run++)
                {
                    ClearAndSettle(
                        batch,
                        run,
                        day.First + t,
                        dayAhead.AuctionOf(t, run, dayAheadResults),
                        offers[t].RealTime[run],
                        ledger,
                        realTime
                    );
                }

                clearingTime.Stop();
                bids = await AskAll(
                    (trader, i) => trader.Deliver(realTime[i] with { Blocks = realTimeRound.AllBlockAwardsOf(i) })
                );
            }
        }

        var result = ledger.Close(await AskAll((trader, _) => trader.CloseAccounts()));
        return result with { SecondsAnAuction = clearingTime.Elapsed.TotalSeconds / batch.Runs / setup.Timeline.Count };
    }

    private DayAheadMarket ClearDayAhead(
        Batch batch,
        Horizon day,
        Bids[] bids,
        GridOffer[][] offers,
        bool gridVariesByRun
    )
    {
        // Runs with the same prices and bids share their day-ahead auctions.
        var distinctRuns = gridVariesByRun || bids.Any(own => own.Count > day.Count) ? batch.Runs : 1;
        var market = new DayAheadMarket(
            distinctRuns,
            offers,
            new Clearing[day.Count * distinctRuns],
            NewAwards(day.Count * distinctRuns, payments: 0)
        );
        dayAheadRound.Receive(bids, day.Count);
        for (var t = 0; t < day.Count; t++)
        {
            for (var run = 0; run < distinctRuns; run++)
            {
                var auction = market.IndexOf(t, run);
                dayAheadRound.Select(t, run);
                market.Clearings[auction] = Clear(dayAheadRound, batch.FirstRun + run, day.First + t, offers[t][run]);
                for (var i = 0; i < bids.Length; i++)
                {
                    market.Awards[i].Results[auction] = dayAheadRound.Results[i];
                }
            }
        }

        return market;
    }

    /// <summary>
    /// Clears one run's real-time auction, settles the period, and puts the outcome into each participant's awards.
    /// </summary>
    private void ClearAndSettle(
        Batch batch,
        int run,
        int period,
        in ClearedAuction dayAhead,
        in GridOffer grid,
        SystemLedger ledger,
        Awards[] awards
    )
    {
        realTimeRound.Select(0, run);
        realTimeRound.WarmStart = dayAhead.Clearing;
        var clearing = Clear(realTimeRound, batch.FirstRun + run, period, grid);
        var results = realTimeRound.Results;
        var settlement = new SettlementPeriod(setup, period, dayAhead, new ClearedAuction(clearing, grid, results));
        ledger.Enter(run, settlement, mechanism.Settle(settlement, payments));
        for (var i = 0; i < awards.Length; i++)
        {
            awards[i].Results[run] = results[i];
            awards[i].Payments[run] = payments[i];
        }
    }

    private Clearing Clear(AuctionRound round, int run, int period, in GridOffer grid)
    {
        round.Period = period;
        round.Grid = grid;
        round.ReserveRequirement = setup.Market.ReserveRequirement[period];
        var clearing = mechanism.Clear(round);
        MarketCheck.Auction(setup, run, period, round.IsRealTime ? "real-time" : "day-ahead", clearing, round.Results);
        return clearing;
    }

    private Awards[] NewAwards(int auctions, int payments) =>
        [.. traders.Select(_ => new Awards(new AuctionResult[auctions], [], new Payment[payments]))];

    private Task<T[]> AskAll<T>(Func<ITrader, int, Task<T>> ask) => Task.WhenAll(traders.Select(ask));

    /// <summary>One day's day-ahead auctions in a batch.</summary>
    /// <param name="DistinctRuns">The batch's number of runs, or 1 if they all share their auctions.</param>
    /// <param name="Offers">The grid's, by period and then by run.</param>
    /// <param name="Clearings">By auction.</param>
    /// <param name="Awards">By participant.</param>
    private sealed record DayAheadMarket(int DistinctRuns, GridOffer[][] Offers, Clearing[] Clearings, Awards[] Awards)
    {
        public int IndexOf(int t, int run) => (t * DistinctRuns) + (run % DistinctRuns);

        /// <summary>One auction, with its participants' results gathered into a buffer.</summary>
        public ClearedAuction AuctionOf(int t, int run, AuctionResult[] buffer)
        {
            var auction = IndexOf(t, run);
            for (var i = 0; i < buffer.Length; i++)
            {
                buffer[i] = Awards[i].Results[auction];
            }

            return new ClearedAuction(Clearings[auction], Offers[t][run], buffer);
        }
    }
}
