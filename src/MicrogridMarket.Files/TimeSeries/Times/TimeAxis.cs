using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Gives the rows of a series their times, from whatever its tables have.</summary>
/// <param name="column">The series.</param>
/// <param name="spec">What the user said of it.</param>
/// <param name="timeline">The scenario's periods, if there is a scenario.</param>
/// <param name="note">Takes what was assumed.</param>
internal sealed class TimeAxis(SeriesColumn column, FileSource spec, Timeline? timeline, Action<string> note)
{
    // A last row counts as the total of the others if it differs from their sum by less than this share.
    private const double TotalTolerance = 1e-4;

    private readonly IReadOnlyList<SeriesTable> parts = column.Parts;
    private TimeColumns[] columns = [];

    /// <summary>Whether each row has a time, whatever its value.</summary>
    public bool UsedEveryRow { get; private set; }

    /// <summary>If it has no times, the rows of its values in order.</summary>
    public IReadOnlyList<int> UndatedOrder { get; private set; } = [];

    /// <summary>It is null if the rows have no times, and there is no scenario to lend them any.</summary>
    public TimedRows? Read()
    {
        columns = FindTimeColumns();
        var undated = new UndatedRows(column, columns, spec, timeline, note);
        var isDated = spec.Start is null && Array.Exists(columns, each => each.HasDate);
        var titleDates = spec.Start is null && !isDated ? TitleDates() : null;
        var hasNumberedPeriods = (isDated || titleDates is not null) && columns[0].HasCounts;
        if (spec.StepMinutes is not null && spec.Start is null && !hasNumberedPeriods)
        {
            throw new InputException($"{column.Name}: step_minutes needs a start, or dates with numbered periods");
        }

        if (isDated || titleDates is not null)
        {
            var times = Dated(titleDates);
            var isOneDay = titleDates?.Length == 1;
            if (!isOneDay || timeline is null || times.Covers(timeline))
            {
                return times;
            }

            note($"{column.Name}: the date in its title does not cover the study, so its day repeats.");
        }

        UsedEveryRow = false;
        UndatedOrder = undated.InOrder();
        return undated.Place(UndatedOrder);
    }

    /// <summary>
    /// Tables with the same header are looked at together, since one of them may be too short to tell.
    /// </summary>
    private TimeColumns[] FindTimeColumns()
    {
        var zone = spec.GivenZone ?? timeline?.Zone;
        var known = new Dictionary<string, TimeColumns>();
        static string KeyOf(SeriesTable part) => string.Join('\0', part.Table.Names);
        foreach (var alike in parts.GroupBy(KeyOf))
        {
            var first = alike.First();
            bool IsData(Row row) => !CellText.IsWord(row[first.Column]) && (row.Filled > 1 || first.HasNumber(row));
            var rows = alike.SelectMany(part => part.Rows).Take(TimeColumns.LongSample).ToList();
            var data = rows.FindAll(row => IsData(row) && first.HasNumber(row) && !row.IsSummary);
            var sample =
                data.Count > 0 ? data
                : rows.Exists(IsData) ? rows.FindAll(IsData)
                : rows;

            // A last row of totals has no time, and must not hide the order in the others.
            var hasTotals = sample.Count > 2 && sample[^1].Filled < sample[^2].Filled;
            known[alike.Key] = new TimeColumns(first, hasTotals ? sample[..^1] : sample, spec, zone, note);
        }

        return [.. parts.Select(part => known[KeyOf(part)])];
    }

    /// <summary>Each table's date, if each has one day's times of day, and a date in its title or its name.</summary>
    private Stamp?[]? TitleDates()
    {
        if (!Array.TrueForAll(columns, each => each.HasTimeOfDay))
        {
            if (TitleText.HasDate(parts[0].Table))
            {
                note(
                    $"{column.Name}: its rows have no time of day, so the date in its title is not used; give "
                        + "start to date them."
                );
            }

            return null;
        }

        Stamp? DateOf(SeriesTable part) =>
            TitleText.DateOf(part.Table) ?? (parts.Count > 1 ? TitleText.DateIn(part.Table.Sheet.Label) : null);
        Stamp?[] dates = [.. parts.Select(DateOf)];
        if (dates.Contains(null))
        {
            return null;
        }

        // Hours that count on past a day, or that start again, are more than the one day that a title can date.
        var readings = parts[0].Rows.Select(row => columns[0].Read(row, place: 0)).OfType<Reading>().ToList();
        var startsAgain =
            !parts[0].WasWide
            && 2 * readings.DistinctBy(each => (each.Count, each.Stamp.Clock)).Count() <= readings.Count;
        var countsOn = columns[0].Style.CountsHours && readings.Exists(reading => reading.Count > 25);
        var hasLabels = parts[0].Table.Names.Where((_, k) => parts[0].Rows.Any(row => CellText.IsWord(row[k]))).Any();
        if ((startsAgain && !hasLabels) || countsOn)
        {
            note(
                $"{column.Name}: it has more than a day of rows, so the date in its title is not used; give "
                    + "start to date them."
            );
            return null;
        }

        var source = parts.Count > 1 ? "each table's title or name" : "the title";
        note($"{column.Name}: its rows have no dates, so they take the date in {source}.");
        return dates;
    }

    private TimedRows Dated(Stamp?[]? titleDates)
    {
        int TimeColumnOf(int row) => columns[column.PartOf(row)].Main;

        var byStyle = new List<DatedRows>();
        foreach (var (k, part) in parts.Index())
        {
            if (!columns[k].HasDate && titleDates is null)
            {
                throw new InputException(
                    $"{part.Table.Path}:{part.Table.Header.Line}: this table has no dates, but another with "
                        + $"{UserText.Quoted(column.Header)} has"
                );
            }

            var rows = byStyle.Find(each =>
                each.Style == columns[k].Style && each.Readings[0].HasCount == columns[k].HasCounts
            );
            rows ??= new DatedRows(
                column,
                columns[k].Style,
                new List<Reading>(byStyle.Count == 0 ? column.Count : 0),
                TimeColumnOf
            );
            var isNew = rows.Readings.Count == 0;
            AddReadings(k, titleDates?[k], rows.Readings);
            byStyle.AddRange(isNew && rows.Readings.Count > 0 ? [rows] : []);
        }

        if (byStyle.Count == 0)
        {
            throw new InputException(
                $"{parts[0].Table.Describe(parts[0].Rows[0], columns[0].Main)}: no row has a time that can be read"
            );
        }

        UsedEveryRow =
            byStyle.Sum(rows => rows.Readings.Count) == column.Count
            && !parts.Any(part => columns[0].Columns.Contains(part.Column));
        var all = byStyle.ConvertAll(rows => new DateResolver(rows, spec, timeline, note).Resolve());
        return all.Count == 1
            ? all[0]
            : all[0] with
            {
                Intervals = Overlaps.SortAndCheck([.. all.SelectMany(times => times.Intervals)], byStyle[0]),
                Step = all.Min(times => times.Step),
                Skipped = [.. all.SelectMany(times => times.Skipped)],
            };
    }

    /// <summary>
    /// Rows with no time and no value, such as units and footers, are passed over. So are totals with no time.
    /// </summary>
    private void AddReadings(int index, Stamp? titleDate, List<Reading> readings)
    {
        var part = parts[index];
        var first = column.FirstRowOf(index);
        var lastValue = part.Rows.Count - 1;
        while (lastValue > 0 && (!part.HasNumber(part.Rows[lastValue]) || part.Rows[lastValue].IsSummary))
        {
            lastValue--;
        }

        for (var k = 0; k < part.Rows.Count; k++)
        {
            var row = part.Rows[k];
            if (columns[index].Read(row, first + k, titleDate) is { } reading)
            {
                part.Table.RequireAligned(row);
                readings.Add(reading);
            }
            else if (part.HasNumber(row) && !row.IsSummary)
            {
                var time = columns[index]
                    .Columns.Where(each => !CellText.StartsWithFigure(row[each]))
                    .DefaultIfEmpty(columns[index].Main)
                    .First();
                var isLast = k == lastValue || (part.WasWide && row.Line == part.Rows[lastValue].Line);
                if (!isLast || row[columns[index].Main].Any(char.IsDigit))
                {
                    throw new InputException(
                        $"{part.Table.Describe(row, time)}: the row has a value, but no time that can be read"
                    );
                }

                WarnUnlessTotal(first, first + k);
            }
        }
    }

    private void WarnUnlessTotal(int first, int last)
    {
        var sum = Enumerable
            .Range(first, last - first)
            .Select(column.TryRead)
            .Where(value => value is not double.NaN)
            .Sum()
            ?? 0;
        if (!(Math.Abs(sum - (column.TryRead(last) ?? double.NaN)) <= TotalTolerance * Math.Abs(sum)))
        {
            note($"{column.Locate(last)}: this last row has no time, so it is taken for a summary, and passed over.");
        }
    }
}
