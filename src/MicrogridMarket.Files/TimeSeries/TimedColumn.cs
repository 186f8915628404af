using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>One column of a file, by time. Only the rows that are asked for need to hold a number.</summary>
internal sealed class TimedColumn
{
    private readonly Table table;
    private readonly int column;
    private readonly FileSource spec;
    private readonly TimedRow[] rows;
    private readonly Instant[] starts;

    public TimedColumn(Table table, TimedRows times, int column, NumberStyle style, FileSource spec)
    {
        this.table = table;
        Times = times;
        this.column = column;
        Style = style;
        this.spec = spec;
        if (Array.Find(times.Skipped, row => !NumberStyle.IsBlank(row[column])) is { } skipped)
        {
            throw new InputException(
                $"{table.Describe(skipped, column)}: the clocks skip this row's time in {times.Zone.Id}; "
                    + "if the file keeps no summer time, give it a fixed zone, such as Etc/GMT-1"
            );
        }

        rows = Array.FindAll(times.Intervals, row => !NumberStyle.IsBlank(row.Row[column]));
        starts =
            rows.Length > 0
                ? Array.ConvertAll(rows, row => row.Start)
                : throw new InputException(
                    $"{table.Path}: the column {UserText.Quoted(table.Header[column])} holds no numbers"
                );
    }

    public TimedRows Times { get; }

    public NumberStyle Style { get; }

    public DateTimeOffset Start => Local(starts[0]);

    /// <summary>Its mean over each period.</summary>
    public double[] Over(Timeline timeline, Action<string> note)
    {
        var step = Duration.FromMinutes(timeline.StepMinutes);
        var values = timeline.Starts.Select(start => MeanOver(Instant.FromDateTimeOffset(start), step)).ToArray();
        if (Times.Step != step)
        {
            note(
                $"{table.Path}: its steps of {Times.Step.TotalMinutes.Show()} minutes are "
                    + $"{(Times.Step < step ? "averaged" : "held")} "
                    + $"over periods of {timeline.StepMinutes} minutes."
            );
        }

        return values;
    }

    /// <summary>All its values, at its own step.</summary>
    public double[] All()
    {
        var count = Math.Round((rows[^1].End - starts[0]) / Times.Step);
        return count <= Limits.Rows
            ?
            [
                .. Enumerable
                    .Range(0, (int)count)
                    .Select(k => starts[0] + (Times.Step * k))
                    .Select(start => MeanOver(start, Duration.Min(Times.Step, rows[^1].End - start))),
            ]
            : throw new InputException(
                $"{table.Path}: its rows are as little as {Times.Step.TotalSeconds.Show()} seconds apart, "
                    + $"but span more than {Limits.Rows / 1_000_000} million such steps"
            );
    }

    /// <summary>The local days that it covers from midnight to midnight, with no gap and no clock change.</summary>
    public Dictionary<LocalDate, double[]> WholeDays(DateTimeZone zone, int stepMinutes)
    {
        var step = Duration.FromMinutes(stepMinutes);
        bool IsWhole(Instant from, Instant to) =>
            to - from == Duration.FromDays(1)
            && IndexAt(from) is >= 0 and var first
            && IndexAt(to - Duration.Epsilon) is var last
            && rows[last].End >= to
            && Enumerable.Range(first, last - first).All(k => rows[k].End == starts[k + 1]);
        return starts
            .Select(start => start.InZone(zone).Date)
            .Distinct()
            .Where(date =>
                IsWhole(zone.AtStartOfDay(date).ToInstant(), zone.AtStartOfDay(date.PlusDays(1)).ToInstant())
            )
            .ToDictionary(
                date => date,
                date =>
                    Enumerable
                        .Range(0, 24 * 60 / stepMinutes)
                        .Select(k => MeanOver(zone.AtStartOfDay(date).ToInstant() + (step * k), step))
                        .ToArray()
            );
    }

    /// <summary>The file and the line that hold a time.</summary>
    public string Locate(DateTimeOffset time) =>
        $"{table.Path}:{rows[Math.Max(0, IndexAt(Instant.FromDateTimeOffset(time)))].Row.Line}";

    private DateTimeOffset Local(Instant instant) =>
        instant.ToDateTimeOffset().ToOffset(TimeSpan.FromMinutes(Times.Zone.GetUtcOffset(instant).Seconds / 60));

    /// <summary>The last row that starts at or before an instant, or -1.</summary>
    private int IndexAt(Instant instant) =>
        Array.BinarySearch(starts, instant) is var found && found >= 0 ? found : ~found - 1;

    private double ValueOf(int index) =>
        (
            Style.Read(rows[index].Row, column)
            ?? throw new InputException($"{table.Describe(rows[index].Row, column)}: {Style.Rule}")
        ) / (spec.Energy ? (rows[index].End - starts[index]).TotalHours : 1);

    private double MeanOver(Instant start, Duration length)
    {
        var at = start;
        var end = start + length;
        var mean = 0.0;
        while (at < end)
        {
            var index = IndexAt(at);
            var isGap = index < 0 || at >= rows[index].End;
            if (isGap && (index < 0 || index == rows.Length - 1))
            {
                throw new InputException(
                    $"{table.Path}: the series {(index < 0 ? "starts too late" : "ends too soon")}: "
                        + $"it has no value for {Local(at).Show()}, "
                        + $"and runs from {Local(starts[0]).Show()} to {Local(rows[^1].End).Show()}"
                );
            }

            var until = Instant.Min(end, isGap ? starts[index + 1] : rows[index].End);
            mean += (until - at) / length * (isGap ? Filled(index, at, until) : ValueOf(index));
            at = until;
        }

        return mean;
    }

    private double Filled(int before, Instant from, Instant to)
    {
        Instant Middle(Instant a, Instant b) => a + ((b - a) / 2);
        var left = Middle(starts[before], rows[before].End);
        var right = Middle(starts[before + 1], rows[before + 1].End);
        return spec.Fill switch
        {
            Fill.Zero => 0,
            Fill.Previous => ValueOf(before),
            Fill.Linear => double.Lerp(
                ValueOf(before),
                ValueOf(before + 1),
                (Middle(from, to) - left) / (right - left)
            ),
            _ => throw new InputException(
                $"{table.Path}: {table.Header[column]} has a gap at {Local(from).Show()}, "
                    + $"between lines {rows[before].Row.Line} and {rows[before + 1].Row.Line}; "
                    + (
                        Times.IsZoneAssumed && starts[before + 1] - rows[before].End == Duration.FromHours(1)
                            ? "if the clocks changed then, give time.zone or the series' zone; if not, "
                            : ""
                    )
                    + "set fill to previous, linear or zero to bridge it"
            ),
        };
    }
}
