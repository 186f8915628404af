using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>The operator's and the grid's accounts for a batch, and the measures of the market.</summary>
internal sealed class SystemLedger(MarketSetup setup, Batch batch, int microgrids)
{
    // The Herfindahl–Hirschman index of a single seller, and the MW of sales below which there is no index.
    private const double MonopolyIndex = 10_000;
    private const double NegligibleSales = 1e-6;

    // A shortfall of fewer MW than this is rounding.
    private const double FlowTolerance = 1e-7;

    private readonly Timeline timeline = setup.Timeline;
    private readonly PeriodSums[] periods = new PeriodSums[setup.Timeline.Count];
    private readonly SystemTotals[] totals = new SystemTotals[batch.Runs];
    private readonly (MeanPrice DayAhead, MeanPrice RealTime)[] energyPrices = new (MeanPrice, MeanPrice)[batch.Runs];
    private readonly AuctionRecord[][] auctions =
    [
        .. Enumerable.Range(0, batch.DetailedRuns).Select(_ => new AuctionRecord[2 * setup.Timeline.Count]),
    ];

    // These are by run, and then by microgrid.
    private readonly double[] sales = new double[batch.Runs * microgrids];
    private readonly double[] importEmission = new double[batch.Runs * microgrids];

    // This is by run, and then by period.
    private readonly double[] gridImports = new double[batch.IsRehearsal ? batch.Runs * setup.Timeline.Count : 0];
    private readonly List<LossOfLoadEvent> networkShedding = [];
    private readonly List<IslandEvent> feederOutages = [];
    private int scarceDayAheadAuctions;

    /// <summary>It is null without a network.</summary>
    public NetworkLedger? Network { get; set; }

    public void Enter(int run, in SettlementPeriod period, OperatorIncome income, bool isDayAheadShared)
    {
        ref var total = ref totals[run];
        var hours = period.Hours;
        var dayAhead = period.DayAhead.Clearing;
        var realTime = period.RealTime.Clearing;
        total.GridRevenue += hours * period.GridPayment;
        total.CongestionRent += income.Rent;
        total.OperatorSurplus += income.Surplus;
        total.Cost +=
            hours * (period.PhysicalGridCost + (setup.Market.ReserveShortagePrice * realTime.ReserveShortfall));
        total.ReserveShortfall += hours * realTime.ReserveShortfall;
        var network = Network?.Enter(run, period, isDayAheadShared)
            ?? new NetworkPeriod { Import = realTime.GridImport };
        EnterNetwork(run, period.Period, network);
        total.CongestedHours += IsCongested(period.RealTime) ? hours : 0;
        total.GridEnergy += setup.Grid is null ? 0 : hours * (Math.Abs(network.Import) + (2 * realTime.Counterflow));
        total.DayAheadReservePrice += dayAhead.ReservePrice;
        total.RealTimeReservePrice += realTime.ReservePrice;
        total.WasClipped |= period.DayAhead.Grid.WasClipped || period.RealTime.Grid.WasClipped;
        energyPrices[run].DayAhead.Add(dayAhead.EnergyPrice);
        energyPrices[run].RealTime.Add(realTime.EnergyPrice);
        EnterTrades(run, period.Period, period.RealTime, network);
        if (period.RealTime.Grid.IsOut)
        {
            feederOutages.Add(new IslandEvent(run, period.Period));
        }

        if (Counts(run))
        {
            ref var sums = ref periods[period.Period];
            sums.DayAheadPrice.Add(dayAhead.EnergyPrice);
            sums.RealTimePrice.Add(realTime.EnergyPrice);
            sums.DayAheadReservePrice.Add(dayAhead.ReservePrice);
            sums.RealTimeReservePrice.Add(realTime.ReservePrice);
            sums.ReserveShortfall.Add(hours * realTime.ReserveShortfall);
            sums.CongestedRuns += IsCongested(period.RealTime) ? 1 : 0;
        }

        if (batch.IsRehearsal)
        {
            gridImports[(run * timeline.Count) + period.Period] = realTime.GridImport;
            var isScarce = dayAhead.EnergyPrice >= setup.Market.PriceCap || dayAhead.ReserveShortfall > FlowTolerance;
            foreach (ref readonly var result in Network is null ? [] : period.DayAhead.Results)
            {
                isScarce |= result.EnergyPrice >= setup.Market.PriceCap - setup.Market.Tick;
            }

            scarceDayAheadAuctions += isScarce ? 1 : 0;
        }

        if (run < auctions.Length)
        {
            auctions[run][2 * period.Period] = RecordOf(period.DayAhead);
            auctions[run][(2 * period.Period) + 1] = RecordOf(period.RealTime);
        }
    }

    /// <summary>Adds the microgrids' own accounts to the totals, and has the checker pass each run's.</summary>
    public BatchResult Close(MicrogridBatchResult[] results)
    {
        var shedding = results.SelectMany(own => own.LossOfLoadEvents).Concat(networkShedding);
        foreach (var events in shedding.GroupBy(each => (each.Run, each.Period)))
        {
            totals[events.Key.Run].LossOfLoadHours += timeline.Hours;
            if (Counts(events.Key.Run))
            {
                periods[events.Key.Period].RunsWithLostLoad++;
                periods[events.Key.Period].UnservedEnergy.Add(events.Sum(each => each.Energy));
            }
        }

        for (var run = 0; run < totals.Length; run++)
        {
            ref var total = ref totals[run];
            for (var i = 0; i < microgrids; i++)
            {
                ref var account = ref results[i].Accounts[run];
                account.Emission += importEmission[(run * microgrids) + i];
                total.Cost += account.OwnCost;
                total.OperatorSurplus -= account.CommitmentPayment;
                total.Emission += account.Emission;
                total.UnservedEnergy += account.UnservedEnergy;
            }

            total.Network = Network?.TotalsOf(run);
            total.Hhi = HerfindahlIndex(sales.AsSpan(run * microgrids, microgrids));
            total.DayAheadPrice = energyPrices[run].DayAhead.Value;
            total.RealTimePrice = energyPrices[run].RealTime.Value;
            total.DayAheadReservePrice /= timeline.Count;
            total.RealTimeReservePrice /= timeline.Count;
            MarketCheck.Accounts(
                batch.FirstRun + run,
                total.OperatorSurplus,
                total.GridRevenue,
                results.Select(own => own.Accounts[run]),
                total.Network?.LoadPayment ?? 0
            );
        }

        return new BatchResult(batch, totals, results, auctions)
        {
            Periods = periods,
            FeederOutages = [.. feederOutages],
            NetworkShedding = [.. networkShedding],
            NetworkRecords = Network?.Records ?? [],
            NetworkSums = Network?.Sums ?? [],
            GridImports = gridImports,
            ScarceDayAheadAuctions = scarceDayAheadAuctions,
        };
    }

    private bool Counts(int run) => batch.FirstRun + run >= batch.FirstCountedRun;

    private static double? HerfindahlIndex(ReadOnlySpan<double> sales)
    {
        var sum = 0.0;
        var sumOfSquares = 0.0;
        foreach (var sale in sales)
        {
            sum += sale;
            sumOfSquares += sale * sale;
        }

        return sum > NegligibleSales ? MonopolyIndex * sumOfSquares / (sum * sum) : null;
    }

    private AuctionRecord RecordOf(in ClearedAuction auction) =>
        new(auction.Clearing, auction.Grid.WholesalePrice, IsCongested(auction));

    /// <summary>Whether a limit of the feeder, or of the network, separates the local prices from the grid's.</summary>
    private bool IsCongested(in ClearedAuction auction) =>
        setup.Market.HasLocalTrade
            ? auction.Network?.Limits.Length > 0 || auction.Grid.IsCongestedIn(auction.Clearing)
            : auction.Clearing.HasCongestedShare;

    private void EnterNetwork(int run, int period, in NetworkPeriod network)
    {
        ref var total = ref totals[run];
        total.GridRevenue += network.MissedLossCost;
        total.CongestionRent += network.Rent;
        total.OperatorSurplus += network.Rent;
        total.Cost += network.MissedLossCost + (setup.Market.PriceCap * network.Unserved);
        total.UnservedEnergy += network.Unserved;
        if (network.Unserved > 0)
        {
            networkShedding.Add(new LossOfLoadEvent(run, period, network.Unserved));
        }
    }

    private void EnterTrades(int run, int period, in ClearedAuction realTime, in NetworkPeriod network)
    {
        var results = realTime.Results;
        var sold = 0.0;
        var bought = 0.0;
        for (var i = 0; i < microgrids; i++)
        {
            var energy = results[i].Award.Energy;
            var sale = double.MaxNative(0, energy);
            sales[(run * microgrids) + i] += sale;
            sold += sale;
            bought = bought + sale - energy;
        }

        // The network's loads and losses buy too.
        var forNetwork = Math.Max(0, network.Demand + network.Losses);
        bought += forNetwork;
        totals[run].LocalEnergy += setup.Market.HasLocalTrade ? timeline.Hours * Math.Min(sold, bought) : 0;

        // The buyers share the emission of the import pro rata.
        var import = Math.Max(0, network.Import) + realTime.Clearing.Counterflow;
        var emission = timeline.Hours * import * (setup.Grid?.Emission[period] ?? 0);
        totals[run].Emission += forNetwork > 0 ? emission * forNetwork / bought : 0;
        for (var i = 0; i < microgrids && emission > 0 && bought > 0; i++)
        {
            importEmission[(run * microgrids) + i] += emission * Math.Max(0, -results[i].Award.Energy) / bought;
        }
    }
}
