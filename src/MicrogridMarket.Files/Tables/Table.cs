using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Tables;

/// <summary>
/// A header and the rows below it. Where pages or files were joined, the header's repeats are left out.
/// </summary>
internal sealed class Table(Sheet sheet, Row header, IEnumerable<Row> rows)
{
    public string Path => sheet.Name;

    public char? Separator => sheet.Separator;

    public Row Header => header;

    public IReadOnlyList<Row> Rows { get; } =
    [.. rows.Where(row => header.Line == 0 || !row.Cells.AsSpan().SequenceEqual(header.Cells))];

    /// <summary>The index of a column, or -1. An exact match goes before one that differs in case or spacing.</summary>
    public int Find(string name)
    {
        var isExact = header.Cells.Contains(name);
        var matches = Enumerable
            .Range(0, header.Cells.Length)
            .Where(k => isExact ? header[k] == name : Sheet.Plain(header[k]) == Sheet.Plain(name))
            .ToList();
        return matches.Count > 1
            ? throw new InputException(
                $"{Path}:{header.Line}: {matches.Count} columns are named {UserText.Quoted(name)}"
            )
            : matches.FirstOrDefault(-1);
    }

    public int Require(string name) =>
        Find(name) is >= 0 and var index
            ? index
            : throw new InputException(
                $"{Path}:{header.Line}: there is no column {UserText.Quoted(name)}; "
                    + $"{UserText.Suggest(name, header.Cells)}"
            );

    /// <summary>
    /// Refuses a row of data that is wider than the header: a decimal comma may have shifted its values.
    /// </summary>
    public void RequireAligned(Row row, bool isStrict = false)
    {
        if (
            Separator is not null
            && row.Cells.Length > header.Cells.Length
            && (isStrict || row.Cells.Skip(header.Cells.Length).Any(NumberStyle.LooksNumeric))
        )
        {
            throw new InputException(
                $"{Path}:{row.Line}: the row has {row.Cells.Length} values, "
                    + $"but the header on line {header.Line} has {header.Cells.Length}"
            );
        }
    }

    /// <summary>Names a cell and its value, to start a message.</summary>
    public string Describe(Row row, int column) =>
        $"{Path}:{row.Line}: {header[column]} = {UserText.Quoted(row[column])}";
}
