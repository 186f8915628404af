using System.Globalization;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// Finds a column that is given as a whole number. A cell of data that holds that number is no header.
/// </summary>
internal sealed class NumberedColumns(Sheet sheet, int number, string name, FileSource spec, Action<string> note)
{
    // This many rows below a row show what its columns hold.
    private const int SampleRows = 20;

    /// <summary>The index of a header in which the number names a column, as bus numbers do; or null.</summary>
    public int? HeaderWithThatName()
    {
        var first = FirstFullRow();
        if (spec.Header == false || first == sheet.Rows.Count)
        {
            return null;
        }

        var headers = Enumerable
            .Range(first, sheet.Top.Count - first)
            .TakeWhile(index => HasWordAboveFigures(index) || IsLoneCell(sheet.Rows[index]));
        foreach (var index in headers.Where(index => HasThatName(index)))
        {
            return index;
        }

        if (!HasThatName(first))
        {
            return null;
        }

        var cells = sheet.Rows[first].Cells.SkipWhile(cell => cell.Length == 0).ToList();
        var wholes = cells.ConvertAll(CellText.Whole);
        var counts = wholes[0] is 0 or 1 && wholes.Index().All(cell => cell.Item == wholes[0] + cell.Index);
        var hasEmptyCorner =
            cells.Count < sheet.Rows[first].Width && Below(first, column: 0).All(cell => cell.Length > 0);
        var isNoColumnsNumber = number < 1 || number > sheet.UsualWidth;
        if (spec.Header == true || (!wholes.Contains(null) && (hasEmptyCorner || isNoColumnsNumber)))
        {
            return first;
        }

        // A first row such as 0,1,2 may name the columns, as pandas writes them. It cannot if a column holds times.
        var hasTimes = Below(first, column: 0).Any(cell => StampText.Parse(cell) is not null);
        return counts && hasTimes ? first
            : counts && cells.Count > 1 && cells.TrueForAll(cell => cell.All(char.IsDigit))
                ? throw new InputException(
                    $"{sheet.Name}:{sheet.Rows[first].Line}: this row could be a header or data; say which "
                        + "with header: true or false"
                )
            : null;
    }

    /// <summary>The table in which the number counts the columns. It is empty if there are not that many.</summary>
    public List<SeriesTable> Find()
    {
        var first = FirstFullRow();
        if (number < 1 || number > Math.Max(1, sheet.UsualWidth) || first == sheet.Rows.Count)
        {
            return [];
        }

        var firstData = first + (spec.Header == true ? 1 : 0);
        while (firstData < sheet.Top.Count - 1 && (HasWordAboveFigures(firstData) || IsLoneCell(sheet.Rows[firstData])))
        {
            firstData++;
        }

        var width = Math.Max(1, sheet.UsualWidth);
        var header = Row.Of(
            line: 0,
            [.. Enumerable.Range(1, width).Select(k => k.ToString(CultureInfo.InvariantCulture))]
        );
        var title = sheet.Rows[..firstData];
        var headers = Enumerable
            .Range(0, firstData)
            .Where(k => title[k].Width == width && 2 * title[k].Filled >= sheet.UsualFilled)
            .ToList();
        if (headers.Count > 0)
        {
            // Of a header and its row of units, the header has more different words.
            var index = Enumerable
                .Reverse(headers)
                .MaxBy(k => title[k].Cells.Where(CellText.IsWord).Distinct().Count());
            header = title[index];
            var own = header[number - 1];
            note($"{sheet.Name}: column {name} is taken by its place. Its header is {UserText.Quoted(own)}.");
            if (CellText.IsWord(own) && header.Cells.Count(cell => CellText.Plain(cell) == CellText.Plain(own)) == 1)
            {
                return LongTables.From(sheet, index, own, note, isNumbered: true);
            }
        }

        if (headers.Count == 0 && sheet.Separator == Sheet.Aligned)
        {
            note(
                $"{sheet.Name}: its columns are counted between spaces, and column {name} starts with "
                    + $"{UserText.Quoted(sheet.Rows[firstData][number - 1])}."
            );
        }

        WarnIfRowsAreLeftOut(title);
        WarnIfCommaMayBeDecimal(sheet.Top[firstData..]);
        var table = new Table(sheet, header, sheet.Rows[firstData..])
        {
            Title = [.. title.Where(row => !row.HasSameCells(header))],
            IsNumbered = true,
        };
        return [new SeriesTable(table, number - 1)];
    }

    private bool IsLoneCell(Row row) =>
        row.Filled == 1 && sheet.UsualFilled > 2 && !NumberStyle.LooksNumeric(row[number - 1]);

    private bool HasThatName(int index) =>
        sheet.Rows[index].Cells.Any(cell => CellText.Narrow(cell) == CellText.Narrow(name));

    /// <summary>Titles and descriptions of a station have far fewer cells than the data.</summary>
    private int FirstFullRow()
    {
        var usual = sheet.UsualFilled;
        bool IsFull(Row row) =>
            row.Cells.Any(CellText.StartsWithFigure)
                ? !row.IsComment && 2 * row.Filled >= usual
                : 2 * row.Filled > usual;
        return sheet
            .Top.Index()
            .Where(row => IsFull(row.Item))
            .Select(row => row.Index)
            .FirstOrDefault(sheet.Rows.Count);
    }

    private IEnumerable<string> Below(int index, int column) =>
        sheet.Rows[(index + 1)..].Take(SampleRows).Select(row => row[column]);

    /// <summary>Whether a row is no row of data, since it has a word where those have figures.</summary>
    private bool HasWordAboveFigures(int index)
    {
        bool IsAboveFigures(int column) =>
            2 * Below(index, column).Count(CellText.StartsWithFigure) >= Math.Max(1, Below(index, column).Count());
        return sheet.Rows[index].Cells.Index().Any(cell => CellText.IsWord(cell.Item) && IsAboveFigures(cell.Index));
    }

    private void WarnIfRowsAreLeftOut(IEnumerable<Row> title)
    {
        foreach (var row in title.Where(row => !row.IsComment && NumberStyle.LooksNumeric(row[number - 1])).Take(1))
        {
            note($"{sheet.Name}:{row.Line}: this row is unlike those of the data, so it is taken for a title.");
        }
    }

    private void WarnIfCommaMayBeDecimal(IEnumerable<Row> rows)
    {
        var isPairs =
            sheet.Separator == ','
            && rows.All(row =>
                row.Width <= 2
                && row.Cells.All(cell =>
                    CellText.Whole(cell) is not null && !cell.Contains('.', StringComparison.Ordinal)
                )
            );
        if (isPairs && number == 1 && spec.Decimal is null)
        {
            note(
                $"{sheet.Name}: the comma is taken to divide two columns; if it is a decimal comma, give "
                    + "decimal: comma."
            );
        }
    }
}
