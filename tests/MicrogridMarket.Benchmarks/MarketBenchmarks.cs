using BenchmarkDotNet.Attributes;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;
using MicrogridMarket.Tests.Support;

namespace MicrogridMarket.Benchmarks;

/// <summary>The parts of the fleet's study, on one core and without grains.</summary>
[MemoryDiagnoser]
public class MarketBenchmarks
{
    private const int Runs = 64;

    private readonly Scenario fleet = Fleet.Hundred;
    private readonly Auction auction = new(Fleet.Hundred.Market);
    private readonly MarketOperator market;
    private readonly Block[][] noon;

    public MarketBenchmarks()
    {
        market = DirectTrader.MarketFor(fleet, fleet.Planned().Result.Plans);
        noon = [.. market.Run(new Batch(0, 1, 1)).Result.Microgrids.Select(books => books.Details[0].RealTimeBids[12])];
    }

    [Benchmark]
    public int PredispatchAndPlans() => fleet.Planned().Result.Plans.Length;

    [Benchmark(OperationsPerInvoke = Runs)]
    public double OneRun() => market.Run(new Batch(0, Runs, 0)).Result.System[0].Cost;

    [Benchmark]
    public double? OneAuction()
    {
        auction.Open();
        foreach (var bid in noon)
        {
            auction.Add(bid);
        }

        return auction.Clear(fleet.ForecastOffer(12), fleet.Market.ReserveRequirement[12]).EnergyPrice;
    }

    [Benchmark]
    public double? OneAuctionAsLp() =>
        PlainStudy.ClearAsLp(noon, fleet.ForecastOffer(12), fleet, 12).Clearing.EnergyPrice;
}
