using BenchmarkDotNet.Attributes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Strategies;

namespace MicrogridMarket.Benchmarks;

/// <summary>
/// One day's plan under each strategy, alone at wholesale prices, as a mean over the fleet's first microgrids.
/// </summary>
public class PlanBenchmarks
{
    private const int Microgrids = 10;

    private readonly Scenario fleet = Fleet.Hundred;

    [Benchmark(Baseline = true, OperationsPerInvoke = Microgrids)]
    public double Deterministic() => Plan("deterministic");

    [Benchmark(OperationsPerInvoke = Microgrids)]
    public double RobustPrice() => Igdt("robust", "price");

    [Benchmark(OperationsPerInvoke = Microgrids)]
    public double RobustLoad() => Igdt("robust", "load");

    [Benchmark(OperationsPerInvoke = Microgrids)]
    public double RobustRenewables() => Igdt("robust", "renewables");

    [Benchmark(OperationsPerInvoke = Microgrids)]
    public double OpportunisticPrice() => Igdt("opportunistic", "price");

    [Benchmark(OperationsPerInvoke = Microgrids)]
    public double OpportunisticLoad() => Igdt("opportunistic", "load");

    [Benchmark(OperationsPerInvoke = Microgrids)]
    public double OpportunisticRenewables() => Igdt("opportunistic", "renewables");

    [Benchmark(OperationsPerInvoke = Microgrids)]
    public double StochasticTenScenarios() => Plan("{type: stochastic, samples: 200, scenarios: 10}");

    private double Igdt(string attitude, string source) =>
        Plan($"{{type: igdt, attitude: {attitude}, budget: 0.05, uncertain: {source}}}");

    private double Plan(string text)
    {
        var strategy = ScenarioReader.ParseOption<Strategy>(text, "benchmark", Catalog.Default);
        var day = fleet.Timeline.Days[0];
        return fleet
            .Microgrids.Take(Microgrids)
            .Sum(microgrid =>
                strategy.Plan(new PlanningProblem(fleet, microgrid, day, null, MarketOutlook.Alone(day.Count))).Profit
            );
    }
}
