using System.Globalization;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// Finds a series that runs along rows, and turns it into long form. The rows may be the days of one series, or
/// several series of which a label and <c>where</c> choose one, or both.
/// </summary>
/// <param name="sheet">The sheet.</param>
/// <param name="label">A cell that the series' rows have, if one is given.</param>
/// <param name="spec">What else the user said.</param>
/// <param name="note">Takes what was assumed.</param>
internal sealed class WideTables(Sheet sheet, string? label, FileSource spec, Action<string> note)
{
    public bool HasTimesAlongARow => FirstTimeRow() is not null;

    /// <summary>It is empty if the sheet has no such rows.</summary>
    public List<SeriesTable> Find()
    {
        if (FirstTimeRow() is not { } index)
        {
            return label is null ? DaysWithoutHeader() : RowWithoutTimes(label);
        }

        // Reports for several days may follow one another, each with its title and its header.
        var tables = new List<SeriesTable>();
        for (var titleStart = 0; index < sheet.Rows.Count; )
        {
            var title = sheet.Rows[titleStart..index];
            var header = sheet
                .Rows[index..]
                .Select(AsTimeRow)
                .TakeWhile(row => row is not null)
                .Select(row => row!)
                .ToList();
            header.RemoveAll(row => row != header[0] && IsValuesOf(row, header[0]));
            var start = index + header.Count;
            index = start;
            while (index < sheet.Rows.Count && !RepeatsHeader(sheet.Rows[index], header[0]))
            {
                index++;
            }

            var periods = header.MaxBy(row => row.End)!;
            var body = sheet.Rows[start..index];
            tables.AddRange(ToLongForm(header, body, title));
            titleStart = index - body.Reverse().TakeWhile(row => !HasValues(row, periods.First, periods.End)).Count();
        }

        return tables;
    }

    private static bool HasValues(Row row, int first, int end) =>
        row.Cells.Take(end).Skip(first).Any(NumberStyle.LooksNumeric);

    /// <summary>Values that happen to count 1, 2, 3 are no second row of times, unless their label says so.</summary>
    private static bool IsValuesOf(TimeRow row, TimeRow above) =>
        CellText.Whole(row.Row[row.First]) is not null
        && !TimeNames.IsPartOfTime(row.Row[row.First - 1])
        && StampText.Parse(above.Times[0]) is not { HasDate: true, Clock: null };

    private static bool RepeatsHeader(Row row, TimeRow header) =>
        Enumerable.Range(0, header.First).All(k => row[k] == header.Row[k]) && TimeRow.Of(row) is not null;

    private TimeRow? AsTimeRow(Row row) =>
        label is not null && CellText.Whole(label) is null && Sheet.ColumnOf(row, label) >= 0 ? null : TimeRow.Of(row);

    /// <summary>The index of the first row of times that has values below it.</summary>
    private int? FirstTimeRow()
    {
        foreach (var (index, row) in sheet.Top.Index())
        {
            // A title such as "from, date, to, date" is far narrower than its table.
            var isWideEnough = 2 * row.Width > sheet.UsualFilled;
            if (
                isWideEnough
                && AsTimeRow(row) is { } times
                && 2 * times.Times.Length >= sheet.UsualFilled - times.First
            )
            {
                return sheet
                    .Rows[(index + 1)..]
                    .Take(Sheet.TopRows)
                    .Any(each => HasValues(each, times.First, times.End))
                    ? index
                    : null;
            }
        }

        return null;
    }

    private List<SeriesTable> ToLongForm(List<TimeRow> header, IEnumerable<Row> body, IReadOnlyList<Row> title)
    {
        var first = header.Min(row => row.First);
        var end = header.Max(row => row.End);
        var names = header[^1].Row;
        var wide = new Table(sheet, names, []);
        int[] keys =
        [
            .. Enumerable
                .Range(0, names.Width)
                .Where(k => k < first || (k >= end && spec.Where?.Keys.Any(key => wide.Find(key) == k) == true)),
        ];
        bool HasLabel(Row row) =>
            label is null || Array.Exists(keys, k => CellText.Plain(row[k]) == CellText.Plain(label));

        var records = body.Where(row => !row.IsComment && HasLabel(row) && HasValues(row, first, end)).ToList();
        var rows = new SheetBuilder(sheet.Name);
        foreach (var record in records)
        {
            wide.RequireAligned(record);
            var cells = record.Cells;
            string[] own = Array.ConvertAll(keys, k => record[k]);

            // A day that is shorter than the header leaves its last cells empty, and those stand for no period.
            var periods = Enumerable.Range(first, end - first);
            foreach (var k in periods.Where(k => spec.Start is not null || !NumberStyle.IsBlank(record[k])))
            {
                string[] row = [.. own, .. header.Select(times => times.TimeAt(k)), cells.ElementAtOrDefault(k) ?? ""];
                rows.Add(
                    record.Line,
                    row,
                    [.. keys.Select(record.IsTyped), .. header.Select(_ => false), record.IsTyped(k)]
                );
            }
        }

        // The last key's cell may label the row of times, and is then no header of the keys.
        string KeyName(int k) => header.Exists(times => times.Name == names[k]) ? "" : names[k];
        var longHeader = Row.Of(
            names.Line,
            [.. keys.Select(KeyName), .. header.Select(times => times.Name), label ?? "value"]
        );
        var turned = rows.ToSheet(sheet.Separator) with { Label = sheet.Label };
        var table = new Table(turned, longHeader, turned.Rows) { Title = title };
        return records.Count == 0 ? [] : [new SeriesTable(table, longHeader.Width - 1) { WasWide = true }];
    }

    /// <summary>Rows that each hold a date and then a whole day of values.</summary>
    private List<SeriesTable> DaysWithoutHeader()
    {
        var days = sheet
            .Rows.Where(row => StampText.Parse(row[0]) is { HasDate: true } stamp && !(stamp.Clock > TimeSpan.Zero))
            .ToList();
        var periods =
            days.Count == 0
                ? 0
                : days.Max(row => row.Cells.Skip(1).Count(cell => !CellText.IsWord(cell) && cell.Length > 0));
        var hasHeader = sheet.Top.Any(row => 2 * row.Cells.Count(CellText.IsWord) > periods);
        if (DayCounts.PeriodsADay(periods) is null || hasHeader)
        {
            return [];
        }

        note($"{sheet.Name}: it has no header, so each row is read as a date and then the periods of that day.");
        string[] counts = [.. Enumerable.Range(1, periods).Select(k => k.ToString(CultureInfo.InvariantCulture))];
        return ToLongForm(
            [new TimeRow(Row.Of(line: 0, ["date", .. counts]), First: 1, counts, "period")],
            days,
            title: []
        );
    }

    /// <summary>The one row in which the label is followed by values.</summary>
    private List<SeriesTable> RowWithoutTimes(string name)
    {
        bool IsLabelled(Row row) =>
            Sheet.ColumnOf(row, name) is >= 0 and var k
            && !row.Cells.Take(k).Any(CellText.StartsWithFigure)
            && row.Cells.Skip(k + 1).Count(NumberStyle.LooksNumeric) > 1;

        var records = sheet.Rows.Where(IsLabelled).ToList();
        if (records is not [var record])
        {
            return records.Count == 0
                ? []
                : throw new InputException(
                    $"{sheet.Name}:{records[1].Line}: this row and line {records[0].Line} are both labelled "
                        + $"{UserText.Quoted(name)}, "
                        + "and no row above them gives the times of their values"
                );
        }

        var cells = record.Cells;
        var first = Array.FindIndex(cells, Sheet.ColumnOf(record, name) + 1, cell => !CellText.IsWord(cell));
        var rows = new SheetBuilder(sheet.Name);
        foreach (var k in Enumerable.Range(first, cells.Length - first))
        {
            rows.Add(record.Line, [cells[k].Length > 0 ? cells[k] : "-"], [record.IsTyped(k)]);
        }

        if (sheet.Rows.Count(row => row.Filled > first + 1) > 1)
        {
            note(
                $"{sheet.Name}: no row gives times that can be read, so the values of {UserText.Quoted(name)} "
                    + "have none."
            );
        }

        var turned = rows.ToSheet(sheet.Separator);
        return
        [
            new SeriesTable(new Table(turned, Row.Of(record.Line, name), turned.Rows), Column: 0) { WasWide = true },
        ];
    }
}
