using System.Diagnostics;
using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Runs both markets for batch after batch of runs, by the scenario's design. It sees bids, and never assets.
/// </summary>
internal sealed class MarketOperator
{
    private readonly MarketSetup setup;
    private readonly IReadOnlyList<ITrader> traders;
    private readonly MarketMechanism mechanism;
    private readonly DayAheadAuctioneer dayAheadAuctioneer;
    private readonly RealTimeAuctioneer realTimeAuctioneer;
    private readonly SwitchRounds switchRounds;

    // These hold one entry for each participant while a period of one run is settled.
    private readonly AuctionResult[] dayAheadResults;
    private readonly AuctionResult[] realTimeResults;
    private readonly Payment[] payments;

    private readonly Stopwatch clearingTime = new();

    // These belong to the current batch.
    private Batch batch = null!;
    private SystemLedger ledger = null!;
    private GridDraws grid = null!;
    private NetworkDraws? network;
    private Awards[] awards = [];
    private int dayIndex;
    private int period;

    // These are today's real-time auctions that are still to clear, and the bids for the first of them.
    private readonly Queue<PeriodAuctions> periodsLeft = new();
    private RealTimeBids[] realTimeBids = [];

    public MarketOperator(MarketSetup setup, IReadOnlyList<ITrader> traders)
    {
        this.setup = setup;
        this.traders = traders;
        var count = traders.Count;
        mechanism = setup.Market.CreateMechanism();
        dayAheadAuctioneer = new DayAheadAuctioneer(mechanism, count);
        realTimeAuctioneer = RealTimeAuctioneer.For(setup, mechanism, count);
        switchRounds = new SwitchRounds(setup.Market, traders);
        dayAheadResults = new AuctionResult[count];
        realTimeResults = new AuctionResult[count];
        payments = new Payment[count];
    }

    public async Task<BatchResult> Run(Batch runs)
    {
        Begin(runs);
        while (!IsAtEnd)
        {
            await Step();
        }

        return await Close();
    }

    /// <summary>Whether the batch's last period is settled.</summary>
    public bool IsAtEnd => period == setup.Timeline.Count;

    /// <summary>Starts a batch. Any unfinished one is forgotten.</summary>
    public void Begin(Batch runs)
    {
        batch = runs;
        ledger = new SystemLedger(setup, batch, traders.Count);
        grid = new GridDraws(setup, batch.FirstRun, batch.Runs, batch.IsRehearsal);
        awards = NewAwards(batch.Runs, realTimeRuns: batch.Runs);
        dayIndex = 0;
        period = 0;
        periodsLeft.Clear();
        clearingTime.Reset();
    }

    /// <summary>Clears and settles the next period. A day's first period comes after its day-ahead auctions.</summary>
    public async Task Step()
    {
        if (periodsLeft.Count == 0)
        {
            await ClearDayAhead(setup.Timeline.Days[dayIndex]);
            dayIndex++;
        }

        var bids = realTimeBids;
        if (Array.Exists(bids, own => own.IsDeferred))
        {
            bids = await AskAll(
                (trader, i) => realTimeBids[i].IsDeferred ? trader.BidRealTime() : Task.FromResult(realTimeBids[i])
            );
        }

        var realTime = periodsLeft.Dequeue();
        clearingTime.Start();
        await ClearAndSettle(realTime, bids);
        clearingTime.Stop();
        realTimeBids = await AskAll(
            (trader, i) => trader.Deliver(awards[i] with { Blocks = realTimeAuctioneer.BlockAwardsOf(i) })
        );
        period++;
    }

    /// <summary>Closes everyone's accounts after the last period, and has the checker pass them.</summary>
    public async Task<BatchResult> Close()
    {
        var result = ledger.Close(await AskAll((trader, _) => trader.CloseAccounts()));
        return result with { SecondsAnAuction = clearingTime.Elapsed.TotalSeconds / batch.Runs / setup.Timeline.Count };
    }

    private async Task ClearDayAhead(Horizon day)
    {
        var offers = day.Map(_ => grid.Next());
        var bids = await AskAll((trader, _) => trader.BidDayAhead(batch, dayIndex));
        if (dayIndex == 0 && setup.Network is { Equations: var equations })
        {
            var connections = new Connections(equations, Array.ConvertAll(bids, own => own.Connection!.Value));
            network = new NetworkDraws(setup, connections, batch);
            ledger.Network = new NetworkLedger(setup, connections, batch);
        }

        var networkTerms = network?.Next(day, bids);
        dayAheadAuctioneer.Receive(bids, day.Count);

        // Runs with the same prices and bids share their day-ahead auctions.
        var distinctRuns = grid.DayAheadVariesByRun || dayAheadAuctioneer.VariesByRun ? batch.Runs : 1;
        var forward = NewAwards(day.Count * distinctRuns, realTimeRuns: 0);
        var able = Those(i => bids[i].MaySwitch);
        for (var t = 0; t < day.Count; t++)
        {
            var dayAhead = new PeriodAuctions(setup, dayAheadAuctioneer, forward)
            {
                Batch = batch,
                Period = day.First + t,
                Index = t,
                Offers = offers[t].DayAhead[..distinctRuns],
                Network = networkTerms?[t].DayAhead,
            };
            await ClearAll(dayAhead, able);
            periodsLeft.Enqueue(
                new PeriodAuctions(setup, realTimeAuctioneer, awards)
                {
                    Batch = batch,
                    Period = day.First + t,
                    Offers = offers[t].RealTime,
                    Network = networkTerms?[t].RealTime,
                    DayAhead = dayAhead,
                }
            );
        }

        realTimeBids = await AskAll((trader, i) => trader.AcceptDayAhead(forward[i]));
    }

    private async Task ClearAll(PeriodAuctions auctions, int[] maySwitch)
    {
        for (var run = 0; run < auctions.Runs; run++)
        {
            auctions.Clear(run);
        }

        if (maySwitch.Length > 0)
        {
            await switchRounds.Run(auctions, maySwitch);
        }
    }

    /// <summary>
    /// Clears a period's real-time auctions, settles it, and puts the payments into each participant's awards.
    /// </summary>
    private async Task ClearAndSettle(PeriodAuctions realTime, RealTimeBids[] bids)
    {
        realTimeAuctioneer.Receive(bids, realTime.Offers, realTime.DayAheadClearingOf);
        var maySwitch = Array.Exists(bids, own => own.MaySwitch);
        if (maySwitch)
        {
            await ClearAll(realTime, Those(i => bids[i].MaySwitch));
        }

        var dayAhead = default(ClearedAuction);
        for (var run = 0; run < realTime.Runs; run++)
        {
            // With no switches, each run is settled as it clears, while its results are still in the processor's cache.
            var auction = maySwitch ? realTime.Kept(run, realTimeResults) : realTime.Clear(run);
            var isDayAheadShared = run >= realTime.DayAhead!.Runs;
            dayAhead = isDayAheadShared ? dayAhead : realTime.DayAhead.Kept(run, dayAheadResults);
            var settlement = new SettlementPeriod(setup, realTime.Period, dayAhead, auction);
            var income = mechanism.Settle(settlement, payments);
            for (var i = 0; i < awards.Length; i++)
            {
                ref var own = ref awards[i].Payments[run];
                ProcessorCache.FetchNext(in own);
                own = payments[i];
            }

            var makeWhole = maySwitch ? SettleSwitches(realTime, run, bids) : 0;
            ledger.Enter(run, settlement, income with { Surplus = income.Surplus - makeWhole }, isDayAheadShared);
        }
    }

    /// <summary>
    /// Hands out the awards of one run's switches, and both markets' make-whole payments. It returns their sum.
    /// </summary>
    private double SettleSwitches(PeriodAuctions realTime, int run, RealTimeBids[] bids)
    {
        var total = 0.0;
        void Pay(TakenSwitch taken)
        {
            var amount = setup.Timeline.Hours * taken.MakeWhole;
            ref var payment = ref awards[taken.Participant].Payments[run];
            payment = payment with { MakeWhole = payment.MakeWhole + amount };
            total += amount;
        }

        var standing = realTime.SwitchesIn(run);
        foreach (var taken in standing.All)
        {
            awards[taken.Participant].SwitchedBlocks[run] = taken.Awards;
            Pay(taken);
        }

        // A day-ahead switch is paid for only if it really happens.
        foreach (var promised in realTime.DayAhead!.SwitchesIn(run).All)
        {
            var i = promised.Participant;
            if (
                promised.MakeWhole > 0
                && !(standing.Of(i)?.Offer.UndoesDayAheadSwitch ?? bids[i].UndoDayAheadSwitch.Contains(run))
            )
            {
                Pay(promised);
            }
        }

        return total;
    }

    private Awards[] NewAwards(int auctions, int realTimeRuns) =>
        [
            .. traders.Select(_ => new Awards(new AuctionResult[auctions], Blocks: [], new Payment[realTimeRuns])
            {
                SwitchedBlocks = new ArraySegment<Award>[setup.Market.IsResponsive ? realTimeRuns : 0],
            }),
        ];

    private int[] Those(Func<int, bool> test) => [.. Enumerable.Range(0, traders.Count).Where(test)];

    private Task<T[]> AskAll<T>(Func<ITrader, int, Task<T>> ask) => Task.WhenAll(traders.Select(ask));
}
