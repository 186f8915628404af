using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>The rows of a series in order of time, each with the interval that it covers.</summary>
/// <param name="Intervals">They do not overlap.</param>
/// <param name="Step">The shortest usual interval.</param>
/// <param name="Zone">The zone in which to show their times.</param>
/// <param name="Skipped">Rows for a clock time that did not exist. They must hold no value.</param>
internal sealed record TimedRows(List<TimedRow> Intervals, Duration Step, DateTimeZone Zone, int[] Skipped)
{
    /// <summary>
    /// Whether its times were taken to have the offset of the scenario's start, as nothing said otherwise.
    /// </summary>
    public bool IsZoneAssumed { get; init; }

    public bool HasGaps => Intervals.Zip(Intervals.Skip(1)).Any(pair => pair.First.End < pair.Second.Start);

    /// <summary>Rows that follow one another in equal steps.</summary>
    public static TimedRows Consecutive(Instant start, Duration step, IEnumerable<int> rows, DateTimeZone zone) =>
        new(
            [.. rows.Select((row, k) => new TimedRow(start + (step * k), start + (step * (k + 1)), row))],
            step,
            zone,
            Skipped: []
        );

    public bool Covers(DateTimeOffset time) =>
        Intervals[0].Start <= Instant.FromDateTimeOffset(time) && Instant.FromDateTimeOffset(time) < Intervals[^1].End;

    public bool Covers(Timeline timeline) => Covers(timeline.Starts[0]) && Covers(timeline.Starts[^1]);
}

/// <summary>The interval of one row. It holds ticks, which take half the memory of instants.</summary>
internal readonly struct TimedRow(Instant start, Instant end, int row)
{
    private readonly long startTicks = start.ToUnixTimeTicks();
    private readonly long endTicks = end.ToUnixTimeTicks();

    public Instant Start => Instant.FromUnixTimeTicks(startTicks);

    public Instant End => Instant.FromUnixTimeTicks(endTicks);

    public Duration Length => Duration.FromTicks(endTicks - startTicks);

    /// <summary>Its place in the <see cref="SeriesColumn"/>.</summary>
    public int Row => row;

    public TimedRow MovedTo(Instant newStart) => new(newStart, newStart + Length, row);
}
