using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Tables;

/// <summary>A text file or a workbook, in which tables are found by one of their headers.</summary>
internal sealed class TableFile
{
    private readonly string path;
    private readonly DelimitedText? text;
    private readonly List<Sheet> worksheets = [];

    public TableFile(string path, Action<string> note, string? encoding = null)
    {
        this.path = path;
        var bytes = TextFile.ReadBytes(path);
        if (Workbook.IsOne(bytes))
        {
            worksheets = Workbook.Read(bytes, path);
        }
        else
        {
            text = new DelimitedText(path, TextFile.Open(bytes, path, note, encoding));
        }
    }

    public static InputException NoColumn(Sheet sheet, string header)
    {
        var words = sheet.Top.SelectMany(row => row.Cells).Where(CellText.IsWord).Distinct();
        return sheet.Rows.Count == 0
            ? new InputException($"{sheet.Name}: the file is empty")
            : new InputException(
                $"{sheet.Name}: there is no column {UserText.Quoted(header)}; {UserText.Suggest(header, words)}"
            );
    }

    /// <summary>The error for a header that several worksheets have.</summary>
    public static InputException SeveralSheets(string path, IEnumerable<Sheet> sheets, string header) =>
        new(
            $"{path}: the sheets {string.Join(" and ", sheets.Select(sheet => UserText.Quoted(sheet.Label)))} "
                + $"all have {UserText.Quoted(header)}; choose one with sheet"
        );

    /// <summary>A text file's rows, or each worksheet's, or only those of the worksheet that is named.</summary>
    /// <param name="header">A header that tells the separator, if one is known.</param>
    /// <param name="worksheet">Its name.</param>
    /// <param name="mark">The decimal mark, if the user gave it.</param>
    public List<Sheet> Sheets(string? header, string? worksheet = null, DecimalMark? mark = null)
    {
        if (text is not null)
        {
            return [text.Split(header, mark)];
        }

        if (worksheet is null)
        {
            return worksheets;
        }

        return worksheets.Find(sheet => CellText.Plain(sheet.Label) == CellText.Plain(worksheet)) is { } named
            ? [named]
            : throw new InputException(
                $"{path}: there is no sheet {UserText.Quoted(worksheet)}; "
                    + UserText.Suggest(worksheet, worksheets.Select(sheet => sheet.Label))
            );
    }

    /// <summary>The one table with this header. Where pages were joined, the header's repeats are left out.</summary>
    public Table TableWith(string header)
    {
        var sheets = Sheets(header);
        var holders = sheets.FindAll(sheet => sheet.RowWith(header) >= 0);
        if (holders is not [var sheet])
        {
            throw holders.Count > 1
                ? SeveralSheets(path, holders, header)
                : NoColumn(sheets.MaxBy(each => each.Rows.Count)!, header);
        }

        var index = sheet.RowWith(header);
        var names = sheet.Rows[index];
        return new Table(sheet, names, [.. sheet.Rows[(index + 1)..].Where(row => !row.HasSameCells(names))]);
    }
}
