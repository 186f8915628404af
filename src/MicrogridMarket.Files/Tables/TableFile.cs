using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Tables;

/// <summary>A text file or a workbook, in which tables are found by one of their headers.</summary>
internal sealed class TableFile
{
    private readonly string path;
    private readonly DelimitedText? text;
    private readonly List<(string Title, Sheet Sheet)> worksheets = [];
    private readonly Dictionary<(string Sheet, char? Separator, int HeaderRow), Table> tables = [];

    public TableFile(string path, Action<string> note, string? encoding = null)
    {
        var bytes = TextFile.ReadBytes(this.path = path);
        if (Workbook.IsOne(bytes))
        {
            worksheets = Workbook.Read(bytes, path);
        }
        else
        {
            text = new DelimitedText(path, TextFile.Decode(bytes, path, note, encoding));
        }
    }

    public Table TableWith(string header, string? worksheet = null)
    {
        var sheet = text?.Split(header) ?? Choose(header, worksheet);
        if (sheet.Rows.Count == 0)
        {
            throw new InputException($"{sheet.Name}: the file is empty");
        }

        var index = sheet.RowWith(header);
        var isNumbered =
            int.TryParse(header, out _)
            && sheet.Rows[0].Cells.All(cell => cell.Length == 0 || cell[0] is (>= '0' and <= '9') or '-');
        if (isNumbered && index != 0)
        {
            // With no header row, columns go by number.
            return new Table(
                sheet,
                new Row(0, [.. sheet.Rows[0].Cells.Select((_, k) => FormattableString.Invariant($"{k + 1}"))]),
                sheet.Rows
            );
        }

        if (index < 0)
        {
            var words = sheet
                .Rows.Take(Sheet.TopRows)
                .SelectMany(row => row.Cells)
                .Where(cell => cell.Any(char.IsLetter) && !char.IsAsciiDigit(cell[0]))
                .Distinct()
                .Take(1000);
            throw new InputException(
                $"{sheet.Name}: there is no column {UserText.Quoted(header)}; {UserText.Suggest(header, words)}"
            );
        }

        if (RunsAlong(sheet, index, header))
        {
            var turned = sheet.Transposed(sheet.Rows[index].Filled);
            return Below(turned, turned.RowWith(header));
        }

        var key = (sheet.Name, sheet.Separator, index);
        return tables.GetValueOrDefault(key) ?? (tables[key] = Below(sheet, index));
    }

    private static Table Below(Sheet sheet, int header) =>
        new(sheet, sheet.Rows[header], [.. sheet.Rows.Skip(header + 1)]);

    /// <summary>Whether the header labels a row of numbers, and has no column of them below it.</summary>
    private static bool RunsAlong(Sheet sheet, int index, string header)
    {
        var cells = sheet.Rows[index].Cells;
        var column = Array.FindIndex(cells, cell => Sheet.Plain(cell) == Sheet.Plain(header));
        var after = cells.Skip(column + 1).Where(cell => cell.Length > 0).ToList();
        return after.Count > 1
            && 2 * after.Count(NumberStyle.LooksNumeric) > after.Count
            && !cells.Take(column).Any(NumberStyle.LooksNumeric)
            && !sheet.Rows.Skip(index + 1).Take(5).Any(row => row[column] is [>= '0' and <= '9' or '-', ..]);
    }

    private Sheet Choose(string header, string? title)
    {
        var titles = worksheets.Select(each => each.Title);
        if (title is not null)
        {
            return worksheets.Find(each => Sheet.Plain(each.Title) == Sheet.Plain(title)).Sheet
                ?? throw new InputException(
                    $"{path}: there is no sheet {UserText.Quoted(title)}; {UserText.Suggest(title, titles)}"
                );
        }

        var holders = worksheets.FindAll(each => each.Sheet.RowWith(header) >= 0);
        return holders.Count > 1
                ? throw new InputException(
                    $"{path}: "
                        + "the sheets "
                        + $"{string.Join(" and ", holders.Select(each => UserText.Quoted(each.Title)))} "
                        + $"all have {UserText.Quoted(header)}; choose one with sheet"
                )
            : holders.Count == 1 ? holders[0].Sheet
            : worksheets.MaxBy(each => each.Sheet.Rows.Count).Sheet;
    }
}
