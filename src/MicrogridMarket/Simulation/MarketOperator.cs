using System.Diagnostics;
using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>Clears and settles batch after batch of runs. It sees bids, and never a microgrid's assets.</summary>
internal sealed class MarketOperator(MarketSetup setup, IReadOnlyList<ITrader> traders)
{
    private readonly Auction auction = new(setup.Market);
    private readonly Award[][] blockAwards = [.. traders.Select(_ => Array.Empty<Award>())];

    public async Task<BatchResult> Run(Batch batch)
    {
        var ledger = new SystemLedger(setup, batch, traders.Count);
        var clearing = new Stopwatch();
        var grid = new GridDraws(setup, batch.FirstRun, batch.Runs);
        foreach (var (index, day) in setup.Timeline.Days.Index())
        {
            var offers = day.Map(_ => grid.Next());
            var bids = await AskAll((trader, _) => trader.BidDayAhead(batch, index));

            // Runs with the same prices and bids share their day-ahead auctions.
            var width = grid.DayAheadVariesByRun || bids.Any(own => own.Count > day.Count) ? batch.Runs : 1;
            var dayAhead = ClearDayAhead(batch, day, bids, [.. offers.Select(offer => offer.DayAhead)], width);
            bids = await AskAll((trader, i) => trader.AcceptDayAhead(dayAhead[i]));
            var realTime = NewAwards(batch.Runs);
            for (var t = 0; t < day.Count; t++)
            {
                clearing.Start();
                MakeRoomForBlocks(bids, realTime);
                for (var r = 0; r < batch.Runs; r++)
                {
                    var forward = new AuctionView(dayAhead, (t * width) + (r % width), offers[t].DayAhead[r]);
                    var spot = new AuctionView(realTime, r, offers[t].RealTime[r]);
                    Clear(bids, day.First + t, spot, forward.Clearing, periodOfDay: 0, periods: 1, r);
                    MarketCheck.Auction(setup, batch.FirstRun + r, day.First + t, "real-time", spot.Clearing, spot.AllAwards());
                    ledger.Enter(r, day.First + t, forward, spot);
                }

                clearing.Stop();
                bids = await AskAll((trader, i) => trader.Deliver(realTime[i]));
            }
        }

        return ledger.Close(await AskAll((trader, _) => trader.CloseAccounts())) with { SecondsAnAuction = clearing.Elapsed.TotalSeconds / batch.Runs / setup.Timeline.Count };
    }

    private Awards[] ClearDayAhead(Batch batch, Horizon day, Bids[] bids, GridOffer[][] offers, int width)
    {
        var awards = NewAwards(day.Count * width);
        for (var t = 0; t < day.Count; t++)
        {
            for (var r = 0; r < width; r++)
            {
                var view = new AuctionView(awards, (t * width) + r, offers[t][r]);
                Clear(bids, day.First + t, view, similar: default, t, day.Count, r);
                MarketCheck.Auction(setup, batch.FirstRun + r, day.First + t, "day-ahead", view.Clearing, view.AllAwards());
            }
        }

        return awards;
    }

    /// <summary>Clears one auction from the bids for one run and one of the periods that they cover.</summary>
    private void Clear(Bids[] bids, int period, in AuctionView into, in Clearing similar, int periodOfDay, int periods, int run)
    {
        int BidIndex(Bids own) => own.Count == periods ? periodOfDay : (periodOfDay * (own.Count / periods)) + run;
        auction.Open();
        foreach (var own in bids)
        {
            auction.Add(own[BidIndex(own)]);
        }

        into.Awards[0].Clearings[into.Index] = auction.Clear(into.Grid, setup.Market.ReserveRequirement[period], similar);
        var next = 0;
        for (var i = 0; i < bids.Length; i++)
        {
            var (bid, awards) = (BidIndex(bids[i]), into.Awards[i]);
            var (first, count) = (bids[i].Starts[bid], bids[i][bid].Length);
            awards.Totals[into.Index] = auction.Collect(next, count, awards.Blocks.Length > 0 ? awards.Blocks.AsSpan(first, count) : default);
            next += count;
        }
    }

    private Awards[] NewAwards(int auctions)
    {
        var clearings = new Clearing[auctions];
        return [.. traders.Select(_ => new Awards(clearings, new Award[auctions], []))];
    }

    private void MakeRoomForBlocks(Bids[] bids, Awards[] awards)
    {
        for (var i = 0; i < bids.Length; i++)
        {
            if (blockAwards[i].Length < bids[i].Starts[^1])
            {
                blockAwards[i] = new Award[bids[i].Starts[^1] * 5 / 4];
            }

            awards[i] = awards[i] with { Blocks = blockAwards[i] };
        }
    }

    private Task<T[]> AskAll<T>(Func<ITrader, int, Task<T>> ask) => Task.WhenAll(traders.Select(ask));
}

/// <summary>One auction among the many in each microgrid's <see cref="Markets.Awards"/>.</summary>
internal readonly record struct AuctionView(Awards[] Awards, int Index, GridOffer Grid)
{
    public Clearing Clearing => Awards[0].Clearings[Index];

    public Award AwardOf(int microgrid) => Awards[microgrid].Totals[Index];

public Award[] AllAwards() => [.. Enumerable.Range(0, Awards.Length).Select(AwardOf)];
}
