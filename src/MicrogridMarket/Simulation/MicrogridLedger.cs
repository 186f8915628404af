using MicrogridMarket.Assets;
using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>One microgrid's accounts and records for a batch. Nothing is entered that the checker has not passed.</summary>
internal sealed class MicrogridLedger(MarketSetup setup, Microgrid microgrid, Batch batch)
{
    private readonly double hours = setup.Timeline.Hours;
    private readonly double penalty = setup.Market.DeviationPenalty;
    private readonly OwnCostAccounting bookkeeper = new(setup, microgrid);
    private readonly MicrogridCheck check = new(setup.Timeline, microgrid, batch.FirstRun, batch.Runs);
    private readonly Account[] accounts = new Account[batch.Runs];
    private readonly (double Cash, EnergyByCarrier Surplus)[] atDayStart = new (double, EnergyByCarrier)[batch.Runs];
    private readonly List<LossOfLoadEvent> shortages = [];
    private readonly MicrogridDetail[] details = [.. Enumerable.Range(0, batch.DetailedRuns).Select(_ => new MicrogridDetail(
        new PositionRecord[setup.Timeline.Count],
        new AssetOutput[setup.Timeline.Count * microgrid.Assets.Count],
        new Block[setup.Timeline.Count][],
        new Block[setup.Timeline.Count][],
        new DayRecord[setup.Timeline.Days.Count]))];

    public void RecordDayAheadBids(Horizon day, Bids bids)
    {
        var width = bids.Count / day.Count;
        foreach (var (r, detail) in details.Index())
        {
            for (var t = 0; t < day.Count; t++)
            {
                detail.DayAheadBids[day.First + t] = bids[(t * width) + (r % width)].ToArray();
            }
        }
    }

    public void Enter(
        int run, int period, in PositionRecord position, in Clearing dayAhead, in Clearing realTime,
        ReadOnlySpan<double> inputs, ReadOnlySpan<AssetOutput> outputs, ReadOnlySpan<Block> bid)
    {
        check.Period(run, period, position, inputs, outputs);
        ref var account = ref accounts[run];
        account.Settle(dayAhead, position.DayAhead, realTime, position.RealTime, penalty, hours);
        if (bookkeeper.Enter(ref account, period, position, inputs, outputs) > 0)
        {
            shortages.Add(new LossOfLoadEvent(run, period));
        }

        if (run < details.Length)
        {
            details[run].Positions[period] = position;
            details[run].RealTimeBids[period] = bid.ToArray();
            outputs.CopyTo(details[run].Dispatch.AsSpan(period * outputs.Length));
        }
    }

    /// <summary>Values the stores at the day's mean prices, and returns the day's own profit.</summary>
    public double EndDay(int run, int day, EnergyByCarrier surplus, EnergyByCarrier meanPrices, double? markup)
    {
        ref var account = ref accounts[run];
        account.StorageAdjustment = 0;
        var profit = account.Profit - atDayStart[run].Cash + surplus.ValueAt(meanPrices) - atDayStart[run].Surplus.ValueAt(meanPrices);
        atDayStart[run] = (account.Profit, surplus);
        account.StorageAdjustment = surplus.ValueAt(meanPrices);
        if (run < details.Length)
        {
            details[run].Days[day] = new DayRecord(profit, markup);
        }

        return profit;
    }

    public MicrogridBatchResult Close() => new(accounts, [.. shortages], details);
}


