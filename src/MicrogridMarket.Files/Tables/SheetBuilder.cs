using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Tables;

/// <summary>Collects a sheet's rows, within the limits on input. Blank rows are left out.</summary>
internal sealed class SheetBuilder(string name)
{
    private readonly CellStore store = new();
    private Row[] rows = [];
    private long cellCount;

    public int Count { get; private set; }

    /// <inheritdoc cref="CellStore.Add"/>
    public void Add(int line, string[] cells, bool[]? isTyped = null)
    {
        cellCount += cells.Length;
        if (line > Limits.Rows || Count >= Limits.Rows || cellCount > Limits.Cells)
        {
            throw new InputException(
                $"{name}: the file has more than {Limits.Rows / 1_000_000} million rows or "
                    + $"{Limits.Cells / 1_000_000} million cells"
            );
        }

        if (Array.TrueForAll(cells, cell => cell.Length == 0))
        {
            return;
        }

        if (Count == rows.Length)
        {
            Array.Resize(ref rows, Count + (Count / 2) + 1);
        }

        rows[Count++] = store.Add(line, cells, isTyped);
    }

    public Sheet ToSheet(char? separator) => new(name, new ArraySegment<Row>(rows, 0, Count), separator);
}
