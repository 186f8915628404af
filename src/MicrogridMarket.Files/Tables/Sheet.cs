namespace MicrogridMarket.Files.Tables;

/// <summary>The rows of a text file or of a worksheet, without the blank ones.</summary>
/// <param name="Name">The path, and the worksheet if there are several.</param>
/// <param name="Rows">From the top.</param>
/// <param name="Separator">It is null for a worksheet, and for a file of one column.</param>
internal sealed record Sheet(string Name, ArraySegment<Row> Rows, char? Separator)
{
    /// <summary>How far down a header may stand.</summary>
    public const int TopRows = 300;

    /// <summary>
    /// The separator of columns that are aligned by runs of spaces or tabs, so that no cell can be empty.
    /// </summary>
    public const char Aligned = ' ';

    /// <summary>The worksheet's name, or else the file's.</summary>
    public string Label { get; init; } = Path.GetFileNameWithoutExtension(Name);

    public ArraySegment<Row> Top => Rows[..Math.Min(Rows.Count, TopRows)];

    /// <summary>The most common number of cells in the top rows that hold a figure.</summary>
    public int UsualWidth => Usual(row => row.Width);

    /// <summary>The same for the cells that are not empty.</summary>
    public int UsualFilled => Usual(row => row.Filled);

    /// <summary>The column of a row that holds a header, or -1.</summary>
    public static int ColumnOf(Row row, string header)
    {
        var plain = CellText.Plain(header);
        return Array.FindIndex(row.Cells, cell => cell.Length > 0 && CellText.Plain(cell) == plain);
    }

    /// <summary>The indices of the top rows that hold a header.</summary>
    public List<int> RowsWith(string header) =>
        [.. Top.Index().Where(row => ColumnOf(row.Item, header) >= 0).Select(row => row.Index)];

    /// <summary>
    /// The index of the row that most likely is that header's, or -1. A title with the same words has fewer other words
    /// beside it, and so has a row of data.
    /// </summary>
    public int RowWith(string header) =>
        RowsWith(header).OrderByDescending(index => Rows[index].Cells.Count(CellText.IsWord)).FirstOrDefault(-1);

    private int Usual(Func<Row, int> measure) =>
        Top.Where(row => row.Cells.Any(CellText.StartsWithFigure))
            .CountBy(measure)
            .OrderBy(each => (each.Value, each.Key))
            .Select(each => each.Key)
            .LastOrDefault();
}
