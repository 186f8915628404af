using System.Diagnostics;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;
using MicrogridMarket.Tests.Support;

namespace MicrogridMarket.Benchmarks;

/// <summary>A planned study whose batches are timed by plain calls.</summary>
internal sealed class TimedStudy
{
    private readonly MarketOperator market;
    private readonly double hours;

    private readonly int runs;

    public TimedStudy(Scenario scenario, int runs)
    {
        this.runs = runs;
        var clock = Stopwatch.StartNew();
        market = DirectTrader.MarketFor(scenario, scenario.Planned().Result.Plans);
        PlanningSeconds = clock.Elapsed.TotalSeconds;
        hours = scenario.Timeline.Count * scenario.Timeline.Hours;
    }

    public double PlanningSeconds { get; }

    /// <summary>The least so far.</summary>
    public double Milliseconds { get; private set; } = double.PositiveInfinity;

    public double CongestedShare { get; private set; }

    public void Time()
    {
        var clock = Stopwatch.StartNew();
        var result = market.Run(new Batch(0, runs, 0)).Result;
        Milliseconds = Math.Min(Milliseconds, clock.Elapsed.TotalMilliseconds / runs);
        CongestedShare = result.System.Average(run => run.CongestedHours) / hours;
    }
}
