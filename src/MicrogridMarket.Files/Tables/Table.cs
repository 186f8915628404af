using MicrogridMarket.Scenarios;
using nietras.SeparatedValues;

namespace MicrogridMarket.Files.Tables;

/// <summary>A CSV file's header and rows, as trimmed text. Blank rows are left out.</summary>
internal sealed class Table
{
    private Table(string path, Row header, List<Row> rows) => (Path, Header, Rows) = (path, header, rows);

    public string Path { get; }

    public Row Header { get; }

    public IReadOnlyList<Row> Rows { get; }

    public static Table Read(string path)
    {
        var text = TextFile.Read(path);
        var rows = new List<Row>();
        var options = new SepReaderOptions(new Sep(SeparatorOf(text))) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All };
        try
        {
            using var reader = options.FromText(text);
            foreach (var row in reader)
            {
                var cells = new string[row.ColCount];
                for (var k = 0; k < cells.Length; k++)
                {
                    cells[k] = row[k].ToString().Trim();
                }

                if (Array.Exists(cells, cell => cell.Length > 0))
                {
                    rows.Add(new Row(row.LineNumberFrom, cells));
                }
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new InputException($"{path}:{rows.LastOrDefault()?.Line + 1}: the row does not end; check its quotes");
        }

        if (rows.Count == 0)
        {
            throw new InputException($"{path}: the file is empty");
        }

        // A decimal comma or a stray separator would shift the values into the wrong columns.
        var width = rows[0].Cells.Length;
        return rows.Find(row => row.Cells.Length > width && row.Cells.Skip(width).Any(cell => cell.Length > 0)) is { } wide
            ? throw new InputException($"{path}:{wide.Line}: the row has {wide.Cells.Length} values, but the header on line {rows[0].Line} has {width}")
            : new Table(path, rows[0], rows[1..]);
    }

    /// <summary>The index of a column, whatever its case, or -1.</summary>
    public int Find(string name)
    {
        var comparison = Header.Cells.Contains(name) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        var matches = Enumerable.Range(0, Header.Cells.Length).Where(k => Header[k].Equals(name, comparison)).ToList();
        return matches.Count > 1
            ? throw new InputException($"{Path}:{Header.Line}: {matches.Count} columns are named {UserText.Quoted(name)}")
            : matches.FirstOrDefault(-1);
    }

    public int Require(string name) => Find(name) is >= 0 and var index
        ? index
        : throw new InputException($"{Path}:{Header.Line}: there is no column {UserText.Quoted(name)}; {UserText.Suggest(name, Header.Cells)}");

    /// <summary>Names a cell and its value, to start a message.</summary>
    public string Describe(Row row, int column) => $"{Path}:{row.Line}: {Header[column]} = {UserText.Quoted(row[column])}";

    private static char SeparatorOf(string text)
    {
        var start = text.AsSpan().TrimStart();
        var header = (start.IndexOfAny('\r', '\n') is >= 0 and var end ? start[..end] : start).ToString();
        var unquoted = string.Concat(header.Split('"').Where((_, k) => k % 2 == 0));
        return ",;\t|".MaxBy(separator => unquoted.Count(c => c == separator));
    }
}

/// <param name="Line">In the file, from 1.</param>
/// <param name="Cells">A short row's missing cells read as empty.</param>
internal sealed record Row(int Line, string[] Cells)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}
