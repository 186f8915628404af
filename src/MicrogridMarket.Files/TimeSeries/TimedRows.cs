using MicrogridMarket.Files.Tables;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>A table's rows in order of time, each with the interval that it covers.</summary>
/// <param name="Intervals">They do not overlap.</param>
/// <param name="Step">The shortest usual interval.</param>
/// <param name="Zone">The zone in which to show their times.</param>
/// <param name="Skipped">Rows for a clock time that did not exist. They must hold no value.</param>
internal sealed record TimedRows(TimedRow[] Intervals, Duration Step, DateTimeZone Zone, Row[] Skipped)
{
    /// <summary>
    /// Whether its times were taken to have the offset of the scenario's start, as nothing said otherwise.
    /// </summary>
    public bool IsZoneAssumed { get; init; }

    public bool HasGaps => Intervals.Zip(Intervals.Skip(1)).Any(pair => pair.First.End < pair.Second.Start);

    public bool Covers(DateTimeOffset time) =>
        Intervals[0].Start <= Instant.FromDateTimeOffset(time) && Instant.FromDateTimeOffset(time) < Intervals[^1].End;
}

internal readonly record struct TimedRow(Instant Start, Instant End, Row Row);
