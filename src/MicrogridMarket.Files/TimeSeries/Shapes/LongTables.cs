using MicrogridMarket.Files.Tables;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Finds the tables in which a series runs down a named column.</summary>
internal static class LongTables
{
    /// <summary>
    /// The index of the top row in which a name stands above numbers, or null. The name may also be in a title, in the
    /// description of a station, or among the data, but then mostly has none below it.
    /// </summary>
    public static int? HeaderAboveNumbers(Sheet sheet, string name)
    {
        var candidates = sheet.RowsWith(name);
        int? weakest = null;
        foreach (var (k, index) in candidates.Index())
        {
            var row = sheet.Rows[index];
            var column = Sheet.ColumnOf(row, name);
            var next = candidates.Skip(k + 1).FirstOrDefault(other => IsHeader(sheet.Rows[other]), sheet.Rows.Count);
            var below = sheet
                .Rows[(index + 1)..next]
                .Take(Sheet.TopRows)
                .Where(each => !each.IsComment)
                .Select(each => each[column])
                .ToList();
            var numbers = below.Count(NumberStyle.LooksNumeric);
            var labelsARow =
                row.Cells.Any(NumberStyle.LooksNumeric)
                && 2 * numbers <= below.Count(cell => !NumberStyle.IsBlank(cell));
            if (numbers == 0 || labelsARow || HoldsValues(row, column))
            {
                continue;
            }

            // A title's one cell does not head a wider table, if that has a header of its own.
            var isTitle = row.Filled == 1 && sheet.UsualFilled > 1 && k < candidates.Count - 1;
            var isRepeated = next < sheet.Rows.Count && sheet.Rows[next].Cells.ToHashSet().SetEquals(row.Cells);
            if (!isTitle && (numbers > 1 || isRepeated))
            {
                return index;
            }

            weakest = index;
        }

        return weakest;
    }

    /// <summary>
    /// The table under a header, and those under later headers with the same name. Pages or files that were joined may
    /// each have their own title, and their own order of columns.
    /// </summary>
    public static List<SeriesTable> From(
        Sheet sheet,
        int firstHeader,
        string name,
        Action<string> note,
        bool isNumbered = false
    )
    {
        var tables = new List<SeriesTable>();
        var titleStart = 0;
        for (var index = firstHeader; index < sheet.Rows.Count; )
        {
            var header = sheet.Rows[index];
            var column = new Table(sheet, header, []).Require(name);
            var end = NextHeader(sheet, index, column, name);
            var title = sheet.Rows[titleStart..index];
            titleStart = end;
            while (end < sheet.Rows.Count && titleStart > index + 1 && IsTitle(sheet.Rows[titleStart - 1], column))
            {
                titleStart--;
            }

            var table = new Table(sheet, header, sheet.Rows[(index + 1)..titleStart])
            {
                Title = title,
                IsNumbered = isNumbered,
            };
            tables.Add(new SeriesTable(table, column));
            NoteUnnamedCells(table, note);

            index = end;
            while (index < sheet.Rows.Count && !HeadsTheSeries(sheet.Rows[index], header, name))
            {
                index++;
            }

            if (index > end)
            {
                note(
                    $"{sheet.Name}:{sheet.Rows[end].Line}: a table without {UserText.Quoted(name)} starts "
                        + "here, and is passed over."
                );
                titleStart = index;
            }
        }

        return tables;
    }

    /// <summary>Some programs start each row with a label that has no header, which shifts every column.</summary>
    private static void NoteUnnamedCells(Table table, Action<string> note)
    {
        var width = table.Names.Length;
        var top = table.Rows.Take(Sheet.TopRows).ToList();
        if (top.Count > 1 && top.TrueForAll(row => row[width].Length > 0))
        {
            note(
                $"{table.Path}:{table.Header.Line}: each row has more values than the header has names, so the last "
                    + "are taken to have none. If it is the first that have none, give the column's number."
            );
        }
    }

    private static bool IsHeader(Row row) => !row.Cells.Any(CellText.StartsWithFigure);

    /// <summary>Whether the name labels a row of values, or is one of a row of data.</summary>
    private static bool HoldsValues(Row row, int column)
    {
        var cells = row.Cells;
        var hasDate = cells.Where((_, k) => k != column).Any(cell => StampText.Parse(cell) is { HasDate: true });
        var hasNumbers = cells.Any(NumberStyle.LooksNumeric);
        return hasDate && hasNumbers;
    }

    private static bool IsTitle(Row row, int column) =>
        !NumberStyle.LooksNumeric(row[column]) && (row.Filled == 1 || CellText.IsWord(row[0]));

    private static bool HeadsTheSeries(Row row, Row header, string name) =>
        row.HasSameCells(header) || (row.Filled > 1 && IsHeader(row) && Sheet.ColumnOf(row, name) >= 0);

    /// <summary>The index of the next header of any table, or else the end.</summary>
    private static int NextHeader(Sheet sheet, int index, int column, string name)
    {
        var header = sheet.Rows[index];
        var others = header.Cells.Index().Where(cell => cell.Index != column && CellText.IsWord(cell.Item)).ToList();
        var hasData = false;
        for (index++; index < sheet.Rows.Count; index++)
        {
            var row = sheet.Rows[index];
            var isData = CellText.StartsWithFigure(row[column]) && !row.HasSameCells(header);
            hasData |= isData;
            if (isData)
            {
                continue;
            }

            var headsAnother =
                others.Count > 0 && row[others[0].Index] == others[0].Item && row.Filled > 1 && IsHeader(row);
            if (row.HasSameCells(header) || (hasData && (headsAnother || HeadsTheSeries(row, header, name))))
            {
                break;
            }
        }

        return index;
    }
}
