using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>The operator's and the grid's accounts for a batch, and the measures of the market.</summary>
internal sealed class SystemLedger(MarketSetup setup, Batch batch, int microgrids)
{
    private readonly Timeline timeline = setup.Timeline;
    private readonly SystemTotals[] totals = new SystemTotals[batch.Runs];
    private readonly (int DayAhead, int RealTime)[] pricedPeriods = new (int, int)[batch.Runs];

    // By run, and then by microgrid.
    private readonly double[] sales = new double[batch.Runs * microgrids];
    private readonly double[] importEmission = new double[batch.Runs * microgrids];
    private readonly AuctionRecord[][] auctions = [.. Enumerable.Range(0, batch.DetailedRuns).Select(_ => new AuctionRecord[2 * setup.Timeline.Count])];

    public void Enter(int run, int period, in AuctionView dayAhead, in AuctionView realTime)
    {
        Settle(ref totals[run], period, dayAhead, realTime);
        Measure(run, period, dayAhead.Clearing, realTime);
        totals[run].WasClipped |= dayAhead.Grid.WasClipped || realTime.Grid.WasClipped;
        if (run < auctions.Length)
        {
            auctions[run][2 * period] = new AuctionRecord(dayAhead.Clearing, dayAhead.Grid.WholesalePrice, IsCongested(dayAhead.Clearing, dayAhead.Grid));
            auctions[run][(2 * period) + 1] = new AuctionRecord(realTime.Clearing, realTime.Grid.WholesalePrice, IsCongested(realTime.Clearing, realTime.Grid));
        }
    }

    public BatchResult Close(MicrogridBatchResult[] books)
    {
        foreach (var shortage in books.SelectMany(own => own.LossOfLoadEvents).Distinct())
        {
            totals[shortage.Run].LossOfLoadHours += timeline.Hours;
        }

        for (var r = 0; r < totals.Length; r++)
        {
            ref var total = ref totals[r];
            var (sold, soldSquared) = (0.0, 0.0);
            for (var i = 0; i < microgrids; i++)
            {
                ref var account = ref books[i].Accounts[r];
                account.Emission += importEmission[(r * microgrids) + i];
                total.Cost += account.OwnCost;
                total.Emission += account.Emission;
                total.UnservedEnergy += account.UnservedEnergy;
                var own = sales[(r * microgrids) + i];
                (sold, soldSquared) = (sold + own, soldSquared + (own * own));
            }

            total.Hhi = sold > 1e-6 ? 10_000 * soldSquared / (sold * sold) : null;
            total.DayAheadPrice /= pricedPeriods[r].DayAhead;
            total.RealTimePrice /= pricedPeriods[r].RealTime;
            total.DayAheadReservePrice /= timeline.Count;
            total.RealTimeReservePrice /= timeline.Count;
            MarketCheck.Accounts(batch.FirstRun + r, total.OperatorSurplus, total.GridRevenue, books.Select(own => own.Accounts[r]));
        }

        return new BatchResult(batch, totals, books, auctions);
    }

    /// <summary>The grid settles twice at its own prices, as the microgrids do at the local ones. Its fees fall on the physical flow.</summary>
    private void Settle(ref SystemTotals total, int period, in AuctionView dayAhead, in AuctionView realTime)
    {
        var (before, now, rules, hours) = (dayAhead.Clearing, realTime.Clearing, setup.Market, timeline.Hours);
        static double Twice(double forward, double forwardPrice, double final, double finalPrice) =>
            (forward * forwardPrice) + ((final - forward) * finalPrice);

        var physical = realTime.Grid.CostOf(now.GridImport) - (realTime.Grid.ReservePrice.GetValueOrDefault() * now.GridReserve);
        var paidToGrid = physical + dayAhead.Grid.CostOf(before.GridImport) - realTime.Grid.CostOf(before.GridImport);
        var rent = Twice(before.GridImport, before.EnergyPrice.GetValueOrDefault(), now.GridImport, now.EnergyPrice.GetValueOrDefault())
            - Twice(before.GridReserve, before.ReservePrice, now.GridReserve, now.ReservePrice) - paidToGrid;
        var need = rules.ReserveRequirement[period];
        var paidForReserve = Twice(need - before.ReserveShortfall, before.ReservePrice, need - now.ReserveShortfall, now.ReservePrice);
        var deviation = 0.0;
        for (var i = 0; i < microgrids; i++)
        {
            deviation += Math.Abs(realTime.AwardOf(i).Energy - dayAhead.AwardOf(i).Energy);
        }

        total.GridRevenue += hours * paidToGrid;
        total.CongestionRent += hours * rent;
        total.OperatorSurplus += hours * (rent + (rules.DeviationPenalty * deviation) - paidForReserve);
        total.Cost += hours * (physical + (rules.ReserveShortagePrice * now.ReserveShortfall));
        total.ReserveShortfall += hours * now.ReserveShortfall;
    }

    /// <summary>Whether a limit of the feeder parts the local prices from the grid's.</summary>
    private bool IsCongested(in Clearing local, in GridOffer grid) => setup.Grid is not null
        && ((local.GridImport > grid.ImportLimit - 1e-7 && local.EnergyPrice > grid.ImportPrice + 1e-6)
            || (local.GridReserve - local.GridImport > grid.ExportLimit - 1e-7 && (local.EnergyPrice < grid.ExportPrice - 1e-6 || local.ReservePrice < grid.ReservePrice - 1e-6)));

    private void Measure(int run, int period, in Clearing before, in AuctionView realTime)
    {
        ref var total = ref totals[run];
        var (now, grid, hours) = (realTime.Clearing, realTime.Grid, timeline.Hours);
        var (sold, bought) = (0.0, 0.0);
        for (var i = 0; i < microgrids; i++)
        {
            var energy = realTime.AwardOf(i).Energy;
            var sale = double.MaxNative(0, energy);
            sales[(run * microgrids) + i] += sale;
            (sold, bought) = (sold + sale, bought + sale - energy);
        }

        // The buyers share the emission of the import pro rata.
        var emission = hours * Math.Max(0, now.GridImport) * (setup.Grid?.Emission[period] ?? 0);
        for (var i = 0; i < microgrids && emission > 0 && bought > 0; i++)
        {
            importEmission[(run * microgrids) + i] += emission * Math.Max(0, -realTime.AwardOf(i).Energy) / bought;
        }

        total.CongestedHours += IsCongested(now, grid) ? hours : 0;
        total.LocalEnergy += hours * Math.Min(sold, bought);
        total.GridEnergy += hours * Math.Abs(now.GridImport);
        total.DayAheadReservePrice += before.ReservePrice;
        total.RealTimeReservePrice += now.ReservePrice;
        AddPrice(ref total.DayAheadPrice, ref pricedPeriods[run].DayAhead, before.EnergyPrice);
        AddPrice(ref total.RealTimePrice, ref pricedPeriods[run].RealTime, now.EnergyPrice);

        static void AddPrice(ref double? sum, ref int count, double? price)
        {
            if (price is not null)
            {
                (sum, count) = (sum.GetValueOrDefault() + price, count + 1);
            }
        }
    }
}
