using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>A table's rows in order of time, each with the start of the interval that it covers.</summary>
internal sealed class TimedRows
{
    public TimedRows(Table table, IReadOnlyList<Row> rows, DateTimeZone? zone, Stamps stamps)
    {
        var column = Array.FindIndex(rows[0].Cells, cell => IsoTime.Parse(cell) is not null);
        if (column < 0)
        {
            throw new InputException($"{table.Path}:{rows[0].Line}: no column holds an ISO 8601 time, such as 2025-07-01T13:00+02:00");
        }

        var timed = new List<(Instant Time, Row Row)>();
        var repeatedHours = new HashSet<DateTime>();
        foreach (var row in rows)
        {
            timed.Add((InstantOf(table, row, column, zone, repeatedHours), row));
        }

        timed = [.. timed.OrderBy(each => each.Time)];
        var steps = timed.Zip(timed.Skip(1), (a, b) => (Length: b.Time - a.Time, First: a.Row, Second: b.Row)).ToList();
        if (steps.Find(step => step.Length == Duration.Zero) is { First: not null } twice)
        {
            throw new InputException(
                $"{table.Describe(twice.Second, column)}: line {twice.First.Line} has the same time; if the file holds several series, choose one with where");
        }

        Step = steps.Count > 0 ? steps.Min(step => step.Length) : Duration.FromHours(1);
        Starts = [.. timed.Select(each => stamps == Stamps.End ? each.Time - Step : each.Time)];
        Rows = [.. timed.Select(each => each.Row)];
    }

    /// <summary>The length of each row's interval: the shortest between two rows.</summary>
    public Duration Step { get; }

    public Instant[] Starts { get; }

    public Row[] Rows { get; }

    /// <summary>The row whose interval holds an instant, or -1.</summary>
    public int IndexAt(Instant instant)
    {
        var index = Array.BinarySearch(Starts, instant) is var found && found >= 0 ? found : ~found - 1;
        return index >= 0 && instant < Starts[index] + Step ? index : -1;
    }

    private static Instant InstantOf(Table table, Row row, int column, DateTimeZone? zone, HashSet<DateTime> repeatedHours)
    {
        var time = IsoTime.Parse(row[column]) ?? throw new InputException($"{table.Describe(row, column)}: must be an ISO 8601 time, such as 2025-07-01T13:00+02:00");
        if (time.Offset is { } offset)
        {
            return Instant.FromDateTimeOffset(new DateTimeOffset(time.Local, offset));
        }

        // When the clocks go back, a time comes twice: first in summer time.
        var mapping = zone?.MapLocal(LocalDateTime.FromDateTime(time.Local))
            ?? throw new InputException($"{table.Describe(row, column)}: the time has no offset, so give the series a zone, such as zone: UTC");
        return mapping.Count switch
        {
            0 => throw new InputException($"{table.Describe(row, column)}: the clocks skip this time in {zone!.Id}; check the series' zone"),
            2 when !repeatedHours.Add(time.Local) => mapping.Last().ToInstant(),
            _ => mapping.First().ToInstant(),
        };
    }
}
