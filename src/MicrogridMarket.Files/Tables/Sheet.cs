namespace MicrogridMarket.Files.Tables;

/// <summary>The rows of a text file or of a worksheet, without the blank ones.</summary>
/// <param name="Name">The path, and the worksheet if there are several.</param>
/// <param name="Rows">From the top.</param>
/// <param name="Separator">Null for a worksheet, or for a file of one column.</param>
internal sealed record Sheet(string Name, IReadOnlyList<Row> Rows, char? Separator)
{
    /// <summary>How far down a header may stand.</summary>
    public const int TopRows = 300;

    /// <summary>Headers match whatever their case, spaces and underscores.</summary>
    public static string Plain(string header) =>
        string.Concat(header.Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '#' or '\u200B' or '\uFEFF')))
            .Normalize()
            .ToLowerInvariant();

    /// <summary>
    /// The index of the row that holds a header, or -1. A title of the same words does not count, if a wider row has
    /// them too.
    /// </summary>
    public int RowWith(string header)
    {
        var plain = Plain(header);
        var rows = Rows.Take(TopRows)
            .Index()
            .Where(row => row.Item.Cells.Any(cell => cell.Length > 0 && Plain(cell) == plain))
            .ToList();
        var widest = rows.Count == 0 ? 0 : rows.Max(row => row.Item.Filled);
        return rows.Where(row => row.Item.Filled == widest).Select(row => row.Index).FirstOrDefault(-1);
    }

    /// <summary>Rows as columns, from the first row that is nearly as wide as a given one.</summary>
    public Sheet Transposed(int width)
    {
        var rows = Rows.Where(row => 2 * row.Filled >= width).ToList();
        return this with
        {
            Rows =
            [
                .. Enumerable
                    .Range(0, rows.Max(row => row.Cells.Length))
                    .Select(k => new Row(
                        rows[0].Line,
                        [.. rows.Select(row => row[k])],
                        [.. rows.Select(row => row.IsTyped(k))]
                    ))
                    .Where(row => row.Filled > 0),
            ],
        };
    }
}
