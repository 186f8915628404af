using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// Rows with no dates. They are one for each period, one day that repeats, or a typical year, unless a start is given.
/// </summary>
internal sealed class UndatedRows(
    SeriesColumn column,
    TimeColumns[] columns,
    FileSource spec,
    Timeline? timeline,
    Action<string> note
)
{
    private const int HoursADay = 24;

    // A cell with this many digits may be a date.
    private const int DateDigits = 5;

    private readonly Table table = column.Parts[0].Table;
    private readonly TimeColumns times = columns[0];

    /// <summary>
    /// The rows that hold a value, or stand for one: without units above, or totals and footers below.
    /// </summary>
    public List<int> InOrder()
    {
        var sheets = column.Parts.Select(part => part.Table.Sheet).DistinctBy(sheet => sheet.Name).ToList();
        if (sheets.Count > 1 && spec.Start is null)
        {
            throw Overlaps.SeveralSources(column, sheets[0], sheets[1], "have no dates that put them in order");
        }

        var rows = Enumerable.Range(0, column.Parts.Count).SelectMany(ValueRows).ToList();
        if (rows.Count == 0)
        {
            throw new InputException($"{column.Name}: the column {UserText.Quoted(column.Header)} holds no numbers");
        }

        rows.ForEach(row => column.At(row).Part.Table.RequireAligned(column.At(row).Cells));
        WarnOfBlankLines(rows);
        if (spec.Start is null)
        {
            RefuseUnreadTimes(rows);
        }

        return times.HasCounts && !times.HasDate ? ByTheirNumbers(rows) : rows;
    }

    /// <summary>It is null if there is neither a start nor a scenario to give them times.</summary>
    public TimedRows? Place(IReadOnlyList<int> rows)
    {
        var offset = (spec.Start ?? timeline?.Starts[0])?.Offset ?? TimeSpan.Zero;
        var zone = spec.GivenZone ?? timeline?.Zone ?? DateTimeZone.ForOffset(Offset.FromTimeSpan(offset));
        if (spec.Start is { } start)
        {
            var step = Duration.FromMinutes(spec.StepMinutes ?? timeline?.StepMinutes ?? 60);
            return TimedRows.Consecutive(Instant.FromDateTimeOffset(start), step, rows, zone);
        }

        var anHour = rows.Count / TypicalYear.Hours;
        if (rows.Count % TypicalYear.Hours == 0 && 60 % anHour == 0 && rows.Count != timeline?.Count)
        {
            var standard = TypicalYear.StandardTime(zone);
            var newYear = standard.AtStartOfDay(new LocalDate(TypicalYear.PlainYear, 1, 1)).ToInstant();
            note($"{column.Name}: this is read as a typical year, in standard time ({standard.Id}).");
            return TypicalYear.Repeat(
                TimedRows.Consecutive(newYear, Duration.FromMinutes(60 / anHour), rows, standard),
                timeline
            );
        }

        return timeline is null ? null : OverTheStudy(rows, timeline, zone);
    }

    private Reading? TimeOf(int row) => columns[column.PartOf(row)].Read(column.At(row).Cells, row);

    private IEnumerable<int> ValueRows(int index)
    {
        var part = column.Parts[index];
        var first = column.FirstRowOf(index);
        bool IsValue(int row) =>
            CellText.StartsWithFigure(column.At(row).Cells[part.Column]) || part.HasNumber(column.At(row).Cells);

        var all = Enumerable.Range(first, part.Rows.Count).ToList();
        var isChosenByLabel = part.WasWide || spec.Where is not null;
        var summaries = all.Where(row =>
                column.At(row).Cells.IsSummary && !(isChosenByLabel && column.At(first).Cells.IsSummary)
            )
            .ToHashSet();
        var rows = all.Except(summaries).SkipWhile(row => CellText.IsWord(column.At(row).Cells[part.Column])).ToList();
        rows = rows[..(rows.FindLastIndex(IsValue) + 1)];
        var innerSummaries = summaries.Where(row => IsValue(row) && rows.Count > 0 && row < rows[^1]).ToList();
        if (innerSummaries.Count > 0)
        {
            note(
                $"{column.Locate(innerSummaries.Min())}: this row is labelled like a total, so it and any "
                    + "like it are passed over."
            );
        }

        bool LooksLikeData(Row row) => CellText.IsWord(row[part.Column]) && row.Cells.Any(NumberStyle.LooksNumeric);
        var leftOut = all.Except(summaries).Except(rows).Where(row => LooksLikeData(column.At(row).Cells));
        foreach (var row in leftOut.Take(1))
        {
            note($"{column.Locate(row)}: this row has a word in place of a value, so it is passed over.");
        }

        if (rows.Count > 2 && columns[index].HasTimeOfDay && TimeOf(rows[^1]) is null && TimeOf(rows[^2]) is not null)
        {
            note(
                $"{column.Locate(rows[^1])}: this last row has no time, so it is taken for a summary, and passed over."
            );
            rows.RemoveAt(rows.Count - 1);
        }

        return rows;
    }

    /// <summary>A spreadsheet saves an empty cell of a single column as a blank line.</summary>
    private void WarnOfBlankLines(List<int> rows)
    {
        var lines = rows.ConvertAll(row => column.At(row).Cells.Line);
        var steps = lines.Zip(lines.Skip(1), (before, after) => after - before).ToList();
        var isOneColumn = table.Names.Length == 1 && column.Parts.Count == 1 && !column.Parts[0].WasWide;
        if (isOneColumn && steps.Count > 0 && steps.FindIndex(step => step > steps.Min()) is >= 0 and var k)
        {
            note(
                $"{table.Path}:{lines[k] + 1}: this line has no value, and is passed over; if it stands for a "
                    + "gap, write n/a in it."
            );
        }
    }

    /// <summary>Times in a form that is not understood must not be passed over, as if the file had none.</summary>
    private void RefuseUnreadTimes(List<int> rows)
    {
        var sample = rows.Take(TimeColumns.ShortSample).Select(row => column.At(row).Cells).ToList();
        var named = spec.Time?.Select(table.Require).ToList() ?? [];
        foreach (var k in Enumerable.Range(0, table.Names.Length).Except([column.Parts[0].Column, .. times.Columns]))
        {
            var numbers = sample.ConvertAll(row => UserText.Number(CellText.Narrow(row[k])));
            var neverFalls = numbers.Zip(numbers.Skip(1)).All(pair => pair.Second >= pair.First);
            var hasDateDigits = sample[0][k].Count(char.IsDigit) >= DateDigits;
            var isText = !NumberStyle.LooksNumeric(sample[0][k]);
            var varies = sample.Count == 1 || sample.Exists(row => row[k] != sample[0][k]);
            var namesTime = TimeNames.IsTime(table.Names[k]);
            var looksLikeTime = isText
                ? varies || namesTime || CellText.StartsWithFigure(sample[0][k])
                : neverFalls && namesTime;
            if (named.Contains(k) || (hasDateDigits && looksLikeTime))
            {
                throw new InputException(
                    $"{table.Describe(sample[0], k)}: this is no time that can be read; "
                        + "write it as 2025-07-01 13:00, or give the series a start and step_minutes"
                );
            }

            var isPartOfDate =
                TimeNames.IsMonth(table.Names[k])
                || TimeNames.IsDay(table.Names[k])
                || TimeNames.IsYear(table.Names[k]);
            var isAllDigits = sample.TrueForAll(row => row[k].All(char.IsDigit));
            if (isPartOfDate || (hasDateDigits && neverFalls && varies && isAllDigits))
            {
                note(
                    $"{table.Path}: the column {UserText.Quoted(table.Names[k])} gives no date that can be "
                        + "read, so the rows are taken in order."
                );
            }
        }
    }

    /// <summary>Hours or periods that are numbered give the order, and show a gap.</summary>
    private List<int> ByTheirNumbers(List<int> rows)
    {
        var numbers = rows.ConvertAll(row => CellText.Whole(column.At(row).Cells[times.Main]) ?? TimeOf(row)?.Count);
        if (numbers.Contains(null) || numbers.Distinct().Count() < rows.Count)
        {
            return rows;
        }

        var sorted = rows.Zip(numbers, (row, number) => (Row: row, Number: number!.Value))
            .OrderBy(each => each.Number)
            .ToList();
        foreach (var (before, after) in sorted.Zip(sorted.Skip(1)))
        {
            if (after.Number != before.Number + 1)
            {
                throw new InputException($"{table.Path}: {table.Names[times.Main]} has a gap after {before.Number}");
            }
        }

        var ordered = sorted.ConvertAll(each => each.Row);
        if (times.IsCountAssumed && !ordered.SequenceEqual(rows))
        {
            note(
                $"{table.Path}: the rows are put in the order of {UserText.Quoted(table.Names[times.Main])}, "
                    + "which counts a day's periods."
            );
        }

        return ordered;
    }

    private TimedRows OverTheStudy(IReadOnlyList<int> rows, Timeline study, DateTimeZone zone)
    {
        var begin = Instant.FromDateTimeOffset(study.Starts[0]);
        var period = Duration.FromMinutes(study.StepMinutes);
        var readings = times.HasTimeOfDay && !times.HasCounts ? rows.Select(TimeOf).OfType<Reading>().ToList() : [];
        if (readings.DistinctBy(reading => reading.Stamp.Clock).Count() == rows.Count)
        {
            return ByClock(readings, study, zone);
        }

        var isADay = rows.Count == HoursADay || rows.Count == TimeSpan.MinutesPerDay / study.StepMinutes;
        if (rows.Count == study.Count)
        {
            if (isADay && study.Starts[0].TimeOfDay != TimeSpan.Zero)
            {
                note(
                    $"{column.Name}: its values are read as one for each period from time.start, not as a day "
                        + "from midnight."
                );
            }

            return TimedRows.Consecutive(begin, period, rows, zone);
        }

        int RowAt(DateTimeOffset start) =>
            rows[(int)(start.TimeOfDay.TotalMinutes * rows.Count / TimeSpan.MinutesPerDay)];
        return isADay
            ? TimedRows.Consecutive(begin, period, study.Starts.Select(RowAt), zone)
            : throw new InputException(
                $"{column.Name}: it has no times and {rows.Count} values, which is neither one for each of "
                    + $"the {study.Count} periods, "
                    + "nor a day, nor a year; give the series a start and step_minutes"
            );
    }

    /// <summary>Clock times alone are one day, in whatever order they come.</summary>
    private TimedRows ByClock(List<Reading> readings, Timeline study, DateTimeZone zone)
    {
        var dated = new DatedRows(column, times.Style, readings, _ => times.Main);
        dated.Change(reading => reading with { Stamp = reading.Stamp with { Year = TypicalYear.PlainYear } });
        var day = new LocalTimes(dated, DateTimeZone.Utc, spec, note).Resolve(dayFirst: false);
        long SlotOf(TimeSpan clock) => (long)(clock.Ticks / day.Step.TotalTicks);

        var bySlot = day
            .Intervals.DistinctBy(row => SlotOf(row.Start.ToDateTimeUtc().TimeOfDay))
            .ToDictionary(row => SlotOf(row.Start.ToDateTimeUtc().TimeOfDay), row => row.Row);
        var period = Duration.FromMinutes(study.StepMinutes);
        var step = Duration.Min(period, day.Step);
        var clocks = study.Starts.SelectMany(start =>
            Enumerable.Range(0, (int)(period / step)).Select(k => start.TimeOfDay + (step * k).ToTimeSpan())
        );
        var all = TimedRows.Consecutive(
            Instant.FromDateTimeOffset(study.Starts[0]),
            step,
            clocks.Select(clock => bySlot.GetValueOrDefault(SlotOf(clock), -1)),
            zone
        );
        all.Intervals.RemoveAll(interval => interval.Row < 0);
        return all;
    }
}
