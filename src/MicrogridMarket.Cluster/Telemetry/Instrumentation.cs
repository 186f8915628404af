using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Globalization;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies;
using Microsoft.Extensions.Logging;

namespace MicrogridMarket.Cluster.Telemetry;

/// <summary>
/// Every metric, span and log message, by name. Labels are the silo and the market, so their number stays small.
/// </summary>
internal static partial class Instrumentation
{
    public const string Name = StudyRun.TelemetryName;

    /// <summary>The source of Orleans' spans for grain calls. They carry a trace from one grain to the next.</summary>
    public const string GrainCallSource = "Microsoft.Orleans.Application";

    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);
    private static readonly Counter<long> Runs = Meter.CreateCounter<long>(
        "mgmarket.runs",
        "{run}",
        "Runs done, those done twice included."
    );
    private static readonly Counter<long> Retries = Meter.CreateCounter<long>(
        "mgmarket.retries",
        "{job}",
        "Batches and planning days that were lost and are done again."
    );
    private static readonly Counter<double> Unserved = Meter.CreateCounter<double>(
        "mgmarket.unserved_energy",
        "{MWh}",
        "Load that was not served, over all runs."
    );
    private static readonly Gauge<double> Price = Meter.CreateGauge<double>(
        "mgmarket.energy_price",
        "{currency}",
        "The mean local price per MWh in the last batch."
    );
    private static readonly Histogram<double> SolveTime = Decades(
        "mgmarket.solve.duration",
        "s",
        "The time for one microgrid's plan of a day.",
        -3,
        2
    );
    private static readonly Histogram<double> SolveGap = Decades(
        "mgmarket.solve.gap",
        "{gap}",
        "That plan's proven relative gap.",
        -7,
        -1
    );
    private static readonly Histogram<double> ClearingTime = Decades(
        "mgmarket.clearing.duration",
        "s",
        "A batch's mean time to clear, check and settle a real-time auction.",
        -6,
        -1
    );

    /// <summary>Null unless logs are exported.</summary>
    public static ILogger? Logger { get; set; }

    /// <summary>A span below the current one; null unless spans are exported.</summary>
    public static Activity? Start(string name) => Source.StartActivity(name);

    /// <summary>A span below that of the grain call that is being served, if the caller traces it.</summary>
    public static Activity? StartIfTraced(string name) => Activity.Current is { Recorded: true } ? Start(name) : null;

    /// <summary>Starts a silo's counters at zero, so that their first rise is seen.</summary>
    public static void Joined(string silo)
    {
        Runs.Add(0, Label(silo));
        Retries.Add(0, Label(silo));
        Unserved.Add(0, Label(silo));
    }

    public static void Started(string silo, bool isRetry) => Retries.Add(isRetry ? 1 : 0, Label(silo));

    public static void Planned(string silo, TimeSpan time, double gap)
    {
        SolveTime.Record(time.TotalSeconds, Label(silo));
        SolveGap.Record(gap, Label(silo));
    }

    public static void Ran(string silo, BatchResult result)
    {
        Runs.Add(result.Batch.Runs, Label(silo));
        Unserved.Add(result.System.Sum(run => run.UnservedEnergy), Label(silo));
        ClearingTime.Record(result.SecondsAnAuction, Label(silo));
        Price.Record(result.System.Average(run => run.DayAheadPrice) ?? 0, Label(silo), new("market", "day_ahead"));
        Price.Record(result.System.Average(run => run.RealTimePrice) ?? 0, Label(silo), new("market", "real_time"));
        if (Logger is { } logger)
        {
            LogBatch(logger, silo, result.Batch.Runs, result.Batch.FirstRun);
        }
    }

    public static void Lost(string cause)
    {
        if (Logger is { } logger)
        {
            LogLoss(logger, cause);
        }
    }

    private static KeyValuePair<string, object?> Label(string silo) => new("silo", silo);

    private static Histogram<double> Decades(string name, string unit, string description, int first, int last) =>
        Meter.CreateHistogram(
            name,
            unit,
            description,
            tags: null,
            new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries =
                [
                    .. Enumerable
                        .Range(first, last - first + 1)
                        .SelectMany(power => new[] { $"1e{power}", $"3e{power}" })
                        .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
                ],
            }
        );

    [LoggerMessage(LogLevel.Information, "Silo {Silo} has done {Runs} runs from run {FirstRun}.")]
    private static partial void LogBatch(ILogger logger, string silo, int runs, int firstRun);

    [LoggerMessage(LogLevel.Warning, "Work was lost, and is done again: {Cause}")]
    private static partial void LogLoss(ILogger logger, string cause);
}
