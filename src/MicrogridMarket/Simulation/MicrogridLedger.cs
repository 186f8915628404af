using MicrogridMarket.Assets;
using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Simulation;

/// <summary>
/// One microgrid's accounts and records for a batch. Nothing is entered that the checker has not passed.
/// </summary>
internal sealed class MicrogridLedger(MarketSetup setup, Microgrid microgrid, Batch batch, Func<int, RunDraws>?[] draws)
{
    private readonly OwnCostAccounting ownCosts = new(setup, microgrid);
    private readonly MicrogridCheck check = new(setup.Timeline, microgrid, batch.FirstRun, batch.Runs, draws);
    private readonly double hours = setup.Timeline.Hours;

    // A run's payments and its own costs are summed apart, and copied into its account when that is read.
    private readonly Account[] accounts = new Account[batch.Runs];
    private readonly Payment[] receipts = new Payment[batch.Runs];
    private readonly OwnCostPack[] ownCostPacks = new OwnCostPack[Pack.CountFor(batch.Runs)];
    private readonly (double Cash, EnergyByCarrier Surplus)[] atDayStart = new (double, EnergyByCarrier)[batch.Runs];
    private readonly List<LossOfLoadEvent> lossOfLoadEvents = [];
    private readonly List<IslandEvent> islandEvents = [];
    private readonly MicrogridDetail[] details =
    [
        .. Enumerable
            .Range(0, batch.DetailedRuns)
            .Select(_ => MicrogridDetail.Empty(setup.Timeline, microgrid.Assets.Count)),
    ];

    public int DetailedRuns => details.Length;

    public ref readonly Account AccountOf(int run)
    {
        ownCostPacks[run / Pack.Width].CopyTo(run, ref accounts[run]);
        accounts[run].SetReceipts(receipts[run]);
        return ref accounts[run];
    }

    public void RecordDayAheadBids(Horizon day, DayAheadBids bids)
    {
        var distinctRuns = bids.Count / day.Count;
        foreach (var (run, detail) in details.Index())
        {
            for (var t = 0; t < day.Count; t++)
            {
                detail.DayAheadBids[day.First + t] = bids[(t * distinctRuns) + (run % distinctRuns)].ToArray();
            }
        }
    }

    /// <summary>Records the bid that a switch brought, for every detailed run that shares its auction.</summary>
    public void ReplaceDayAheadBid(int period, int run, int distinctRuns, Block[] blocks)
    {
        for (; run < details.Length; run += distinctRuns)
        {
            details[run].DayAheadBids[period] = blocks;
        }
    }

    /// <summary>Records the bid that stood in one of the <see cref="DetailedRuns"/>.</summary>
    public void RecordRealTimeBid(int period, int run, ReadOnlySpan<Block> bid) =>
        details[run].RealTimeBids[period] = bid.ToArray();

    /// <summary>Checks and enters one period of a pack of runs.</summary>
    /// <param name="runs">The pack.</param>
    /// <param name="position">The microgrid's.</param>
    /// <param name="payments">For each run of the batch.</param>
    /// <param name="conditions">By asset.</param>
    /// <param name="outputs">Likewise.</param>
    public void Enter(
        in RunPack runs,
        in PositionPack position,
        Payment[] payments,
        ReadOnlySpan<ConditionsPack> conditions,
        ReadOnlySpan<OutputPack> outputs
    )
    {
        ProcessorCache.FetchNext(in ownCostPacks[runs.Index]);
        ProcessorCache.FetchNext<Payment>(receipts.AsSpan(runs.First, runs.Count));
        ProcessorCache.FetchNext<Payment>(payments.AsSpan(runs.First, runs.Count));
        check.Period(runs, position, conditions, outputs);
        var lostLoad = ownCosts.Enter(ref ownCostPacks[runs.Index], runs.Period, position, conditions, outputs);
        for (var lane = 0; lane < runs.Count; lane++)
        {
            var run = runs.First + lane;
            receipts[run] = receipts[run].Plus(payments[run]);
            if (lostLoad[lane] is > 0 and var lost)
            {
                lossOfLoadEvents.Add(
                    new LossOfLoadEvent(run, runs.Period, hours * lost, ShareShed(lane, position, outputs))
                );
            }

            if (runs.MayBeIslanded && runs.IslandingOf(lane).Periods > 0)
            {
                islandEvents.Add(new IslandEvent(run, runs.Period));
            }

            if (run < details.Length)
            {
                Record(runs, lane, position, outputs);
            }
        }
    }

    /// <summary>Enters a make-whole payment for a day's planned commitment.</summary>
    public void ReceiveForCommitment(int run, double payment)
    {
        receipts[run] = receipts[run].Plus(new Payment { MakeWhole = payment });
        accounts[run].CommitmentPayment += payment;
    }

    /// <summary>Values the stores' surplus at the day's mean prices, and returns the day's own profit.</summary>
    public double EndDay(int run, int day, EnergyByCarrier surplus, EnergyByCarrier meanPrices, double? markup)
    {
        // Without the storage adjustment, the profit is the cash earned so far.
        ref var account = ref accounts[run];
        account.StorageAdjustment = 0;
        var cash = AccountOf(run).Profit;
        var profit =
            cash - atDayStart[run].Cash + surplus.ValueAt(meanPrices) - atDayStart[run].Surplus.ValueAt(meanPrices);
        atDayStart[run] = (cash, surplus);
        account.StorageAdjustment = surplus.ValueAt(meanPrices);
        if (run < details.Length)
        {
            details[run].Days[day] = new DayRecord(profit, markup);
        }

        return profit;
    }

    public MicrogridBatchResult Close() =>
        new(accounts, [.. lossOfLoadEvents], details) { IslandEvents = [.. islandEvents] };

    private static double ShareShed(int lane, in PositionPack position, ReadOnlySpan<OutputPack> outputs)
    {
        var load = 0.0;
        foreach (ref readonly var output in outputs)
        {
            load -= output.Demand[lane] > 0 ? output.Power[lane] : 0;
        }

        return load > 0 ? Math.Min(1, position.Unserved[lane] / load) : 0;
    }

    private void Record(in RunPack runs, int lane, in PositionPack position, ReadOnlySpan<OutputPack> outputs)
    {
        var detail = details[runs.First + lane];
        detail.Positions[runs.Period] = position.Get(lane, runs.IslandingOf(lane));
        for (var a = 0; a < outputs.Length; a++)
        {
            detail.Dispatch[(runs.Period * outputs.Length) + a] = outputs[a].Get(lane);
        }
    }
}
