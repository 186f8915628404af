using MicrogridMarket.Files.Results;
using MicrogridMarket.Markets;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Studies;

/// <summary>What a study found. It holds every run in memory. Runs and periods count from 0.</summary>
public sealed class StudyResults
{
    internal StudyResults(Summary summary, IReadOnlyList<BatchResult> batches)
    {
        var scenario = summary.Scenario;
        Periods = scenario.Timeline.Starts;
        FirstRunInStatistics = summary.Sample.FirstRun;
        Warnings = summary.Warnings;
        SystemCost = summary.Sample.Of(run => run.Cost);
        Runs = [.. batches.SelectMany(batch => batch.System)];
        Microgrids = [.. scenario.Microgrids.Select((_, index) => new MicrogridResults(summary, index, batches))];

        // A run's auctions alternate between the day-ahead market and real time.
        var auctions = batches.SelectMany(batch => batch.Auctions.Take(batch.Batch.DetailedRuns)).ToList();
        DayAhead = auctions.ConvertAll(run => scenario.Timeline.Whole.Map(t => run[2 * t].Clearing));
        RealTime = auctions.ConvertAll(run => scenario.Timeline.Whole.Map(t => run[(2 * t) + 1].Clearing));
    }

    /// <summary>The local start time of each period.</summary>
    public IReadOnlyList<DateTimeOffset> Periods { get; }

    /// <summary>Each microgrid's results, in the scenario's order.</summary>
    public IReadOnlyList<MicrogridResults> Microgrids { get; }

    /// <summary>Each run's totals for the whole market.</summary>
    public IReadOnlyList<SystemTotals> Runs { get; }

    /// <summary>The system cost of a run.</summary>
    public Estimate SystemCost { get; }

    /// <summary>
    /// It is 1 if run 0 replays history among sampled runs, so that estimates leave it out. Otherwise it is 0.
    /// </summary>
    public int FirstRunInStatistics { get; }

    /// <summary>The day-ahead auctions, by detailed run and then by period.</summary>
    public IReadOnlyList<IReadOnlyList<Clearing>> DayAhead { get; }

    /// <summary>The real-time auctions, by detailed run and then by period.</summary>
    public IReadOnlyList<IReadOnlyList<Clearing>> RealTime { get; }

    /// <summary>What the tool would have printed as warnings.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The results of the microgrid with this name.</summary>
    public MicrogridResults this[string name] =>
        Microgrids.FirstOrDefault(microgrid => microgrid.Name == name)
        ?? throw new KeyNotFoundException($"No microgrid is named '{name}'.");
}
