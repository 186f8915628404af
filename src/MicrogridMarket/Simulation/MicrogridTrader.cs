using System.Runtime.CompilerServices;
using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Networks;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Simulation;

/// <summary>
/// One microgrid in batch after batch of runs: the work behind <see cref="ITrader"/>. Its setup is that of
/// <see cref="MarketSetup.SeenByMicrogrid"/>.
/// </summary>
internal sealed class MicrogridTrader(MarketSetup setup, Participant microgrid, Plan plan, AssetPortfolio? twin = null)
{
    // All microgrids on a thread write their day-ahead bids here, and copy them out.
    [ThreadStatic]
    private static BidSheet? dayAheadSheet;

    private readonly BiddingAgent agent = new(setup, microgrid, plan, twin);
    private readonly RealTimeSheet realTimeSheet = new(hasTransformer: microgrid.Transformer is not null);
    private readonly AwardSharing sharing = new(microgrid.Transformer);
    private readonly Connection? connection = microgrid.ConnectionIn(setup);

    // What each slot holds, and what each asset does, in the pack of runs that is being delivered.
    private readonly Pack[] slotReserve = new Pack[Slots.FirstAsset + microgrid.Assets.Count];
    private readonly OutputPack[] outputs = [.. microgrid.Assets.Select(_ => new OutputPack())];

    // These belong to the current batch. There is a bidder for each run, which is null if it bids at cost.
    private MicrogridLedger ledger = null!;
    private AssetDraws draws = null!;
    private IslandDraws? islands;
    private PortfolioState state = null!;
    private Bidder?[] bidders = [];
    private RealTimeBids realTimeBids = RealTimeBids.Nothing;
    private Awards dayAhead = null!;

    // By pack of runs, the day-ahead energy awards for the current period.
    private Pack[] contracted = [];
    private int dayIndex;
    private Horizon today = null!;

    // It is null if no asset may leave its planned commitment.
    private RealTimeSwitching? switching;

    // It is null unless the batch is a rehearsal that its strategy learns from.
    private RehearsalLog? rehearsal;

    // It is null unless the operator makes its planned commitment whole.
    private CommitmentClaims? Claims =>
        field ??=
            setup.Market.MakeWhole && microgrid.Markets != Participation.RealTime
                ? new CommitmentClaims(setup, microgrid, plan, agent.Portfolio)
                : null;

    /// <summary>It is null unless a learning agent has a hand in its bids.</summary>
    public IAgent? Agent { get; set; }

    /// <summary>The runs of the current batch, with the conditions of the period that was last revealed.</summary>
    public PortfolioState State => state;

    /// <summary>Whose bids these are.</summary>
    public (MarketSetup Setup, Participant Microgrid, Plan Plan) Subject => (setup, microgrid, plan);

    private int Runs => bidders.Length;

    public ref readonly Account AccountOf(int run) => ref ledger.AccountOf(run);

    public DayAheadBids BidDayAhead(Batch batch, int day)
    {
        if (day == 0)
        {
            Begin(batch);
        }

        dayIndex = day;
        today = setup.Timeline.Days[day];
        foreach (var bidder in bidders)
        {
            bidder?.StartDay();
        }

        var sheet = dayAheadSheet ??= new BidSheet();
        sheet.Clear();
        var distinctRuns = microgrid.Bidding.VariesByRun || Agent is not null ? Runs : 1;
        PortfolioState? planned = null;
        for (var period = today.First; period < today.End; period++)
        {
            planned = agent.Portfolio.PlannedState(period, distinctRuns, spare: planned);
            for (var pack = 0; pack < Pack.CountFor(distinctRuns); pack++)
            {
                var at = new PortfolioPack(pack, planned, isShared: true);
                agent.BidDayAhead(at, Math.Min(Pack.Width, distinctRuns - at.First), sheet);
            }
        }

        switching?.DayAhead.BeginDay(today);
        var bids = sheet.Copy() with
        {
            MaySwitch = switching is not null && microgrid.Markets != Participation.RealTime,
            Connection = connection,
            ExpectedEnergy = connection is null ? [] : today.Map(t => plan.ExpectedEnergyIn(today.First + t)),
        };
        ledger.RecordDayAheadBids(today, bids);
        return bids;
    }

    public SwitchReply OfferSwitches(SwitchRequest request) =>
        request.IsRealTime ? switching!.Answer(request, contracted) : switching!.DayAhead.Answer(request);

    public RealTimeBids AcceptDayAhead(Awards awards)
    {
        dayAhead = awards;
        foreach (var (period, run, blocks) in switching?.DayAhead.StandingBids ?? [])
        {
            ledger.ReplaceDayAheadBid(period, run, switching!.DayAhead.Runs, blocks);
        }

        for (var run = 0; run < Runs; run++)
        {
            for (var period = today.First; period < today.End && bidders[run] is { } bidder; period++)
            {
                bidder.OnCleared(period, isRealTime: false, DayAheadResult(period, run));
            }
        }
        Reveal(today.First);
        return BidRealTime();
    }

    public RealTimeBids Deliver(Awards awards)
    {
        var period = state.Period;
        for (var pack = 0; pack < Pack.CountFor(Runs); pack++)
        {
            Deliver(new PortfolioPack(pack, state), awards);
        }

        RecordBids(period);
        if (period + 1 < today.End)
        {
            Reveal(period + 1);
            return Agent is null ? BidRealTime() : RealTimeBids.Deferred;
        }

        EndDay();
        return RealTimeBids.Nothing;
    }

    /// <summary>Bids for the period that was last revealed.</summary>
    public RealTimeBids BidRealTime()
    {
        realTimeSheet.Begin(contracted.Length);
        switching?.BeginPeriod();
        var undoing = new List<int>();
        for (var pack = 0; pack < contracted.Length; pack++)
        {
            var at = new PortfolioPack(pack, state);
            for (var lane = 0; lane < at.Runs.Count; lane++)
            {
                Pack.Lane(ref contracted[pack], lane) = DayAheadResult(at.Period, at.First + lane).Award.Energy;
            }

            switching?.Schedule(at);
            agent.BidRealTime(at, contracted[pack], realTimeSheet);
            switching?.NoteFirstBids(at);
            foreach (var lane in switching?.UndoesDayAheadSwitch(pack) ?? default)
            {
                undoing.Add(at.First + lane);
            }
        }

        realTimeBids = realTimeSheet.Publish() with
        {
            MaySwitch = switching is not null,
            UndoDayAheadSwitch = [.. undoing],
        };
        return realTimeBids;
    }

    public MicrogridBatchResult CloseAccounts()
    {
        var result = ledger.Close();
        return result with { Rehearsal = rehearsal?.Close(result.Accounts) };
    }

    private void Begin(Batch batch)
    {
        Func<int, RunDraws>?[] ownNumbers =
        [
            .. microgrid.Assets.Select(
                (_, a) => AssetDraws.OwnNumbers(setup, microgrid, a, batch.FirstRun, batch.IsRehearsal)
            ),
        ];
        ledger = new MicrogridLedger(setup, microgrid, batch, ownNumbers);
        draws = new AssetDraws(setup, microgrid, batch.FirstRun, batch.Runs, batch.IsRehearsal);
        islands = (microgrid.Outage ?? setup.Grid?.Outage) is null
            ? null
            : new IslandDraws(setup, microgrid, batch.FirstRun, batch.Runs, batch.IsRehearsal);
        rehearsal =
            batch.IsRehearsal && microgrid.Strategy.Rehearsing is not null
                ? new RehearsalLog(setup.Timeline, batch.Runs)
                : null;
        state = agent.Portfolio.InitialState(batch.Runs, ownNumbers);
        switching =
            agent.Portfolio.Switchable.Length == 0
                ? null
                : new RealTimeSwitching(setup, microgrid, plan, agent, state, batch.Runs);
        bidders = NewBidders(batch);
        agent.Bidders = Array.Exists(bidders, bidder => bidder is not null) ? bidders : [];
        contracted = new Pack[Pack.CountFor(batch.Runs)];
    }

    private Bidder?[] NewBidders(Batch batch)
    {
        var stream = new RandomStream(setup.MonteCarlo.SeedFor(batch.IsRehearsal), "bidding", microgrid.Name);
        Bidder? NewBidder(int run)
        {
            var drawn = 0;
            var own = microgrid.Bidding.CreateBidder(() => stream.Uniform(run, drawn++));
            return Agent?.BidderFor(run - batch.FirstRun, own) ?? own;
        }

        return microgrid.Bidding is TruthfulBidding && Agent is null
            ? new Bidder?[batch.Runs]
            : [.. Enumerable.Range(batch.FirstRun, batch.Runs).Select(NewBidder)];
    }

    /// <summary>Dispatches a pack of runs to their awards, and has the ledger check and enter them.</summary>
    private void Deliver(in PortfolioPack at, Awards awards)
    {
        var runs = at.Runs;
        ProcessorCache.FetchNext<AuctionResult>(awards.Results.AsSpan(runs.First, runs.Count));
        slotReserve.AsSpan().Clear();

        var position = new PositionPack { IsCutOff = at.IsCutOff };
        for (var lane = 0; lane < runs.Count; lane++)
        {
            var run = runs.First + lane;
            position.SetAwards(lane, DayAheadResult(runs.Period, run).Award, awards.Results[run].Award);
        }

        AssignAwards(runs, awards);
        agent.Portfolio.Deliver(state, runs, slotReserve, outputs, ref position);
        switching?.EndPeriod(at, awards.Results, position.Unserved, outputs);

        ledger.Enter(runs, position, awards.Payments, state.ConditionsOf(runs), outputs);
        var isWatched = agent.PeakWatch is not null || agent.Bidders.Length > 0 || rehearsal is not null;
        for (var run = runs.First; run < runs.First + runs.Count && isWatched; run++)
        {
            ref readonly var result = ref awards.Results[run];
            agent.PeakWatch?.Enter(ref state.Peaks[run], runs.Period, -result.Award.Energy);
            bidders[run]?.OnCleared(runs.Period, isRealTime: true, result);
            rehearsal?.Enter(run, runs.Period, DayAheadResult(runs.Period, run), result);
            Agent?.OnDelivered(run, outputs);
        }
    }

    /// <summary>Shares each run's awards among its assets, by the bid that stood in its auction.</summary>
    private void AssignAwards(in RunPack runs, Awards awards)
    {
        var slotPower = state.SlotPowerOf(runs.Index);
        var switched = switching?.SwitchedIn(runs.Index) ?? default;
        foreach (var lane in switched)
        {
            var run = runs.First + lane;
            var bid = switching!.StandingBid(run)!.Value;
            var sheet = agent.Alternatives;
            var withNoAward = sheet.SlotPowerOf(bid);
            for (var slot = 0; slot < slotPower.Length; slot++)
            {
                Pack.Lane(ref slotPower[slot], lane) = withNoAward[slot];
            }

            var blockAwards = awards.SwitchedBlocks[run];
            sharing.ShareInRun(lane, sheet.BlocksOf(bid), sheet.SourcesOf(bid), blockAwards, slotPower, slotReserve);
        }

        var keptFirstBid = runs.Lanes & !switched;
        sharing.Share(realTimeSheet.Awarded(runs.Index, awards.Blocks), keptFirstBid, slotPower, slotReserve);
    }

    private void RecordBids(int period)
    {
        Block[] buffer = [];
        for (var run = 0; run < ledger.DetailedRuns; run++)
        {
            var bid = switching?.StandingBid(run) is { } switched
                ? agent.Alternatives.BlocksOf(switched)
                : realTimeBids.OfRun(run, ref buffer);
            ledger.RecordRealTimeBid(period, run, bid);
        }
    }

    /// <summary>Draws a period's demand, weather and outages, and tells the assets.</summary>
    private void Reveal(int period)
    {
        state.Period = period;
        draws.Advance();
        draws.RevealTo(state);
        if (islands is not null)
        {
            islands.Advance();
            state.RevealIslands(islands.IsFeederOut, islands.IsCutOff);
        }
    }

    private void EndDay()
    {
        var heatValue = plan.HeatValues.Length == 0 ? 0 : plan.HeatValues[today.First..today.End].Average();
        for (var run = 0; run < Runs; run++)
        {
            var energyPrice = default(MeanPrice);
            for (var period = today.First; period < today.End; period++)
            {
                energyPrice.Add(DayAheadResult(period, run).EnergyPrice);
            }

            if (Claims is not null)
            {
                ledger.ReceiveForCommitment(run, ClaimIn(run));
            }

            var meanPrices = new EnergyByCarrier(energyPrice.Value ?? 0, heatValue);
            var profit = ledger.EndDay(
                run,
                dayIndex,
                agent.Portfolio.SurplusEnergy(state, run),
                meanPrices,
                bidders[run]?.Markup
            );
            bidders[run]?.EndDay(profit, plan.Days[dayIndex].ProfitBeforeRehearsals ?? plan.Days[dayIndex].Profit);
            rehearsal?.EndDay(run, dayIndex, profit);
        }
    }

    private double ClaimIn(int run) =>
        Claims!.For(
            dayIndex,
            period => DayAheadResult(period, run),
            (asset, period) =>
                Array.IndexOf(agent.Portfolio.Switchable, asset) is >= 0 and var k
                && switching!.DayAhead.StatusInRun(period, run, k) == Statuses.Off
                && plan.Assets[asset].On[period]
        );

    /// <summary>
    /// Results come by period and then by run, but one result stands for all runs where they are alike.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly AuctionResult DayAheadResult(int period, int run)
    {
        var t = period - today.First;
        return ref dayAhead.Results[dayAhead.Results.Length == today.Count ? t : (t * Runs) + run];
    }
}
