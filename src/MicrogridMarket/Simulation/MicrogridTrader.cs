using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Simulation;

/// <summary>One microgrid in batch after batch of runs: the work behind <see cref="ITrader"/>.</summary>
internal sealed class MicrogridTrader(MarketSetup setup, Microgrid microgrid, Plan plan)
{
    private readonly BiddingAgent plant = new(setup, microgrid, plan);
    private readonly Timeline timeline = setup.Timeline;
    private readonly BidSheet sheet = new();

    // These belong to the current batch. The arrays are by run, and then by asset or slot.
    private MicrogridLedger ledger = null!;
    private AssetDraws draws = null!;
    private Bidder?[] bidders = [];
    private AssetState[] states = [];
    private double[] inputs = [];
    private double[] power = [];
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
            var (planned, expected) = (plant.Site.PlannedStates(t), plant.Site.PlannedInputs(t));
            for (var r = 0; r < width; r++)
            {
                plant.Bid(isRealTime: false, new BidTerms(t, 0, bidders[r]), planned, expected, PowerOf(r), daySheet);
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
        var outputs = new AssetOutput[plant.Site.AssetCount];
        var sources = sheet.Sources;
        for (var r = 0; r < bidders.Length; r++)
        {
            var blocks = bids.Starts[r]..bids.Starts[r + 1];
            var rest = plant.Deliver(period, bids[r], sources[blocks], awards.Blocks.AsSpan(blocks), StatesOf(r), InputsOf(r), PowerOf(r), outputs);
            var forward = DayAheadIndex(period, r);
            var position = rest with { DayAhead = dayAhead.Totals[forward], RealTime = awards.Totals[r] };
            ledger.Enter(r, period, position, dayAhead.Clearings[forward], awards.Clearings[r], InputsOf(r), outputs, bids[r]);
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
        var initial = Array.ConvertAll(plant.Site.PlannedStates(0), state => state with { IsOut = false });
        states = [.. bidders.SelectMany(_ => initial)];
        (inputs, power) = (new double[states.Length], new double[batch.Runs * plant.Site.SlotCount]);
    }

    private Bids BidRealTime()
    {
        draws.Advance();
        sheet.Clear();
        for (var r = 0; r < bidders.Length; r++)
        {
            var seen = InputsOf(r);
            for (var a = 0; a < seen.Length; a++)
            {
                seen[a] = draws[a, r];
            }

            draws.MarkOutages(r, StatesOf(r));
            var terms = new BidTerms(period, dayAhead.Totals[DayAheadIndex(period, r)].Energy, bidders[r]);
            plant.Bid(isRealTime: true, terms, StatesOf(r), seen, PowerOf(r), sheet);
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

            var profit = ledger.EndDay(r, day, plant.Site.Surplus(StatesOf(r)), new EnergyByCarrier(sum / Math.Max(1, count), heatValue), bidders[r]?.Markup);
            bidders[r]?.EndDay(profit, plan.Days[day].Profit);
        }
    }

    private int DayAheadIndex(int t, int run) =>
        dayAhead.Totals.Length == Today.Count ? t - Today.First : ((t - Today.First) * bidders.Length) + run;

    private Span<AssetState> StatesOf(int run) => states.AsSpan(run * plant.Site.AssetCount, plant.Site.AssetCount);

    private Span<double> InputsOf(int run) => inputs.AsSpan(run * plant.Site.AssetCount, plant.Site.AssetCount);

    private Span<double> PowerOf(int run) => power.AsSpan(run * plant.Site.SlotCount, plant.Site.SlotCount);
}
