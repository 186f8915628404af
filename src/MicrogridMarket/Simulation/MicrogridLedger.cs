using MicrogridMarket.Assets;
using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Simulation;

/// <summary>
/// One microgrid's accounts and records for a batch. Nothing is entered that the checker has not passed.
/// </summary>
internal sealed class MicrogridLedger(MarketSetup setup, Microgrid microgrid, Batch batch, Func<int, RunDraws>?[] draws)
{
    private readonly OwnCostAccounting ownCosts = new(setup, microgrid);
    private readonly MicrogridCheck check = new(setup.Timeline, microgrid, batch.FirstRun, batch.Runs, draws);
    private readonly Account[] accounts = new Account[batch.Runs];
    private readonly (double Cash, EnergyByCarrier Surplus)[] atDayStart = new (double, EnergyByCarrier)[batch.Runs];
    private readonly List<LossOfLoadEvent> lossOfLoadEvents = [];
    private readonly List<IslandEvent> islandEvents = [];
    private readonly MicrogridDetail[] details =
    [
        .. Enumerable
            .Range(0, batch.DetailedRuns)
            .Select(_ => MicrogridDetail.Empty(setup.Timeline, microgrid.Assets.Count)),
    ];

    public ref readonly Account AccountOf(int run) => ref accounts[run];

    public void RecordDayAheadBids(Horizon day, Bids bids)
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

    /// <summary>Checks and enters one period of one run.</summary>
    public void Enter(
        int run,
        int period,
        in PositionRecord position,
        in Payment payment,
        ReadOnlySpan<double> inputs,
        ReadOnlySpan<AssetOutput> outputs,
        ReadOnlySpan<Block> bid
    )
    {
        check.Period(run, period, position, inputs, outputs);
        ref var account = ref accounts[run];
        account.Receive(payment);
        var lostLoad = ownCosts.Enter(ref account, period, position, inputs, outputs);
        if (lostLoad > 0)
        {
            lossOfLoadEvents.Add(
                new LossOfLoadEvent(run, period, setup.Timeline.Hours * lostLoad, ShareShed(position, outputs))
            );
        }

        if (position.Islanding.Periods > 0)
        {
            islandEvents.Add(new IslandEvent(run, period));
        }

        if (run < details.Length)
        {
            details[run].Positions[period] = position;
            details[run].RealTimeBids[period] = bid.ToArray();
            outputs.CopyTo(details[run].Dispatch.AsSpan(period * outputs.Length));
        }
    }

    /// <summary>Enters a make-whole payment for a day's planned commitment.</summary>
    public void ReceiveForCommitment(int run, double payment)
    {
        accounts[run].MakeWhole += payment;
        accounts[run].CommitmentPayment += payment;
    }

    /// <summary>Values the stores' surplus at the day's mean prices, and returns the day's own profit.</summary>
    public double EndDay(int run, int day, EnergyByCarrier surplus, EnergyByCarrier meanPrices, double? markup)
    {
        // Without the storage adjustment, the profit is the cash earned so far.
        ref var account = ref accounts[run];
        account.StorageAdjustment = 0;
        var cash = account.Profit;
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

    private static double ShareShed(in PositionRecord position, ReadOnlySpan<AssetOutput> outputs)
    {
        var load = 0.0;
        foreach (ref readonly var output in outputs)
        {
            load -= output.Demand > 0 ? output.Power : 0;
        }

        return load > 0 ? Math.Min(1, position.Unserved / load) : 0;
    }
}
