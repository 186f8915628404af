using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// The rows of a series from all its tables, sheets and files. Each row is known by its place among them all.
/// </summary>
internal sealed class SeriesColumn
{
    private readonly int[] firstRows;
    private readonly NumberStyle[] styles;
    private readonly FileSource spec;

    /// <param name="name">What to call it in a message.</param>
    /// <param name="parts">Each has at least one row.</param>
    /// <param name="spec">What the user said of it.</param>
    public SeriesColumn(string name, IReadOnlyList<SeriesTable> parts, FileSource spec)
    {
        this.spec = spec;
        Name = name;
        Parts = parts;
        firstRows = new int[parts.Count];
        foreach (var (k, part) in parts.Index())
        {
            firstRows[k] = Count;
            Count += part.Rows.Count;
        }

        styles = [.. parts.Select(StyleOf)];
    }

    public string Name { get; }

    public IReadOnlyList<SeriesTable> Parts { get; }

    public int Count { get; }

    public string Header => Parts[0].Table.Names[Parts[0].Column];

    public DecimalMark Mark => styles[0].Mark;

    public int FirstRowOf(int part) => firstRows[part];

    public int PartOf(int row) => Array.BinarySearch(firstRows, row) is var found && found >= 0 ? found : ~found - 1;

    public (SeriesTable Part, Row Cells) At(int row)
    {
        var part = PartOf(row);
        return (Parts[part], Parts[part].Rows[row - firstRows[part]]);
    }

    /// <summary>A row's file and line.</summary>
    public string Locate(int row) => FormattableString.Invariant($"{At(row).Part.Table.Path}:{At(row).Cells.Line}");

    /// <summary>Names a row's value, to start a message.</summary>
    public string Describe(int row)
    {
        var (part, cells) = At(row);
        return part.Table.Describe(cells, part.Column);
    }

    /// <summary>A row's value. It is NaN for a gap, and null for text that is no number.</summary>
    public double? TryRead(int row)
    {
        var (part, cells) = At(row);
        var value = styles[PartOf(row)].Read(cells, part.Column);
        var isGap = value is { } number
            ? number >= part.MissingFrom || spec.Missing?.Contains(number) == true
            : NumberStyle.IsBlank(cells[part.Column]);
        return isGap ? double.NaN : value;
    }

    public InputException NoNumber(int row) => new($"{Describe(row)}: {styles[PartOf(row)].Rule}");

    private NumberStyle StyleOf(SeriesTable part) =>
        spec.Decimal is { } mark
            ? new NumberStyle(mark)
            : NumberStyle.Of(part.Table, part.Rows, [part.Column], "say which with decimal: point or comma");
}
