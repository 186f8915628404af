using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Simulation;

/// <summary>One microgrid in batch after batch of runs: the work behind <see cref="ITrader"/>.</summary>
internal sealed class MicrogridTrader(MarketSetup setup, Participant microgrid, Plan plan)
{
    private readonly BiddingAgent plant = new(setup, microgrid, plan);
    private readonly Timeline timeline = setup.Timeline;
    private readonly BidSheet sheet = new();

    // These belong to the current batch. The arrays are by run, and then by asset or slot.
    private MicrogridLedger ledger = null!;
    private AssetDraws draws = null!;
    private Bidder?[] bidders = [];
    private PortfolioState state = null!;
    
    private Bids bids = Bids.Nothing;
    private Awards dayAhead = null!;
    private int day;
    private int period;

    private Horizon Today => timeline.Days[day];

    public Bids BidDayAhead(Batch batch, int day)
    {
        if (day == 0)
        {
            Begin(batch);
        }

        (this.day, period) = (day, timeline.Days[day].First);
        Array.ForEach(bidders, bidder => bidder?.StartDay());

        // Awards are financial, so the bids come from the planned state, whatever the run's true one.
        var daySheet = new BidSheet();
        var width = microgrid.Bidding.VariesByRun ? bidders.Length : 1;
        for (var t = Today.First; t < Today.End; t++)
        {
            var planned = plant.Portfolio.PlannedState(t);
            for (var r = 0; r < width; r++)
            {
                plant.BidDayAhead(planned, bidders[r], daySheet);
            }
        }

        var published = daySheet.Publish();
        ledger.RecordDayAheadBids(Today, published);
        return published;
    }

    public Bids AcceptDayAhead(Awards awards)
    {
        dayAhead = awards;
        return BidRealTime();
    }

    public Bids Deliver(Awards awards)
    {
        var outputs = new AssetOutput[plant.Portfolio.AssetCount];
        var sources = sheet.Sources;
        for (var r = 0; r < bidders.Length; r++)
        {
            var blocks = bids.Starts[r]..bids.Starts[r + 1];
            var rest = plant.Deliver(state, r, bids[r], sources[blocks], awards.Blocks.AsSpan(blocks), outputs);
            var forward = DayAheadIndex(period, r);
            var position = rest with { DayAhead = dayAhead.Totals[forward], RealTime = awards.Totals[r] };
            ledger.Enter(r, period, position, dayAhead.Clearings[forward], awards.Clearings[r], state.InputsOf(r), outputs, bids[r]);
        }

        if (++period < Today.End)
        {
            return BidRealTime();
        }

        EndDay();
        return Bids.Nothing;
    }

    public MicrogridBatchResult CloseAccounts() => ledger.Close();

    private void Begin(Batch batch)
    {
        ledger = new MicrogridLedger(setup, microgrid, batch);
        draws = new AssetDraws(setup, microgrid, batch.FirstRun, batch.Runs);
        var stream = new RandomStream(setup.MonteCarlo.Seed, "bidding", microgrid.Name);
        bidders = [.. Enumerable.Range(batch.FirstRun, batch.Runs).Select(run =>
        {
            var drawn = 0;
            return microgrid.Bidding.CreateBidder(() => stream.Uniform(run, drawn++));
        })];
        state = plant.Portfolio.InitialState(batch.Runs);

    }

    private Bids BidRealTime()
    {
        draws.Advance();
        sheet.Clear(); state.Period = period;
        for (var r = 0; r < bidders.Length; r++)
        {
            for (var a = 0; a < plant.Portfolio.AssetCount; a++)
{
state.Reveal(r, a, draws[a, r], draws.IsOut(a, r));
}
            plant.BidRealTime(state, r, dayAhead.Totals[DayAheadIndex(period, r)].Energy, bidders[r], sheet);
        }

        return bids = sheet.Publish();
    }

    private void EndDay()
    {
        var heatValue = plan.HeatValues.Length == 0 ? 0 : plan.HeatValues[Today.First..Today.End].Average();
        for (var r = 0; r < bidders.Length; r++)
        {
            var (sum, count) = (0.0, 0);
            for (var t = Today.First; t < Today.End; t++)
            {
                if (dayAhead.Clearings[DayAheadIndex(t, r)].EnergyPrice is { } price)
                {
                    (sum, count) = (sum + price, count + 1);
                }
            }

            var profit = ledger.EndDay(r, day, plant.Portfolio.SurplusEnergy(state, r), new EnergyByCarrier(sum / Math.Max(1, count), heatValue), bidders[r]?.Markup);
            bidders[r]?.EndDay(profit, plan.Days[day].Profit);
        }
    }

    private int DayAheadIndex(int t, int run) =>
        dayAhead.Totals.Length == Today.Count ? t - Today.First : ((t - Today.First) * bidders.Length) + run;

    }
