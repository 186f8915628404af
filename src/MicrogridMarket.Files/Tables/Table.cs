using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Tables;

/// <summary>A header and the rows below it.</summary>
internal sealed class Table(Sheet sheet, Row header, IReadOnlyList<Row> rows)
{
    public string Path => sheet.Name;

    public Sheet Sheet => sheet;

    public char? Separator => sheet.Separator;

    public Row Header => header;

    /// <summary>The header's cells.</summary>
    public string[] Names { get; } = header.Cells;

    public IReadOnlyList<Row> Rows => rows;

    /// <summary>The rows above the header.</summary>
    public IReadOnlyList<Row> Title { get; init; } = [];

    /// <summary>Whether a column may also be named by its number, from 1.</summary>
    public bool IsNumbered { get; init; }

    /// <summary>The index of a column, or -1. An exact match goes before one that differs in case or spacing.</summary>
    public int Find(string name)
    {
        var isExact = Names.Contains(name);
        var plain = CellText.Plain(name);
        var matches = Enumerable
            .Range(0, Names.Length)
            .Where(k => isExact ? Names[k] == name : CellText.Plain(Names[k]) == plain)
            .ToList();
        if (matches.Count > 1)
        {
            var numbers = string.Join(" and ", matches.Select(k => (k + 1.0).Show()));
            throw new InputException(
                $"{Path}:{header.Line}: {matches.Count} columns are named {UserText.Quoted(name)}: numbers {numbers}"
            );
        }

        var byNumber = IsNumbered && CellText.Whole(name) is { } number && number <= Names.Length ? number - 1 : -1;
        return matches.FirstOrDefault(byNumber);
    }

    public int Require(string name) =>
        Find(name) is >= 0 and var index
            ? index
            : throw new InputException(
                $"{Path}:{header.Line}: there is no column {UserText.Quoted(name)}; {UserText.Suggest(name, Names)}"
            );

    /// <summary>
    /// Refuses a row of data whose values may lie under the wrong headers. A decimal comma can make a row too wide, and
    /// among aligned columns an empty cell makes it too narrow.
    /// </summary>
    public void RequireAligned(Row row, bool isStrict = false)
    {
        var width = row.Width;
        var isMisaligned =
            Separator == Sheet.Aligned
                ? width != Names.Length
                : Separator is not null
                    && width > Names.Length
                    && (isStrict || row.Cells.Skip(Names.Length).Any(NumberStyle.LooksNumeric));
        if (isMisaligned)
        {
            var others = header.Line > 0 ? $"the header on line {header.Line} has" : "the others have";
            throw new InputException($"{Path}:{row.Line}: the row has {width} values, but {others} {Names.Length}");
        }
    }

    /// <summary>Names a cell and its value, to start a message.</summary>
    public string Describe(Row row, int column) =>
        $"{Path}:{row.Line}: {header[column]} = {UserText.Quoted(row[column])}";
}
