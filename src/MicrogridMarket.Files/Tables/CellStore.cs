using System.Text;

namespace MicrogridMarket.Files.Tables;

/// <summary>
/// Packs the cells of many rows into large blocks of UTF-8, so that a table takes about as much memory as its file.
/// </summary>
internal sealed class CellStore
{
    // None of these three bytes occurs in UTF-8.
    public const byte CellEnd = 0xFF;
    public const byte RowEnd = 0xFE;
    public const byte TypedNumber = 0xFD;

    private const int FirstBlockSize = 1 << 10;
    private const int MaxBlockSize = 1 << 20;

    private byte[] block = [];
    private int used;

    /// <param name="line">In the file, from 1.</param>
    /// <param name="cells">Their trimmed text.</param>
    /// <param name="isTyped">Which of them a workbook stores as numbers.</param>
    public Row Add(int line, ReadOnlySpan<string> cells, ReadOnlySpan<bool> isTyped = default)
    {
        var size = 1;
        foreach (var cell in cells)
        {
            size += Encoding.UTF8.GetByteCount(cell) + 2;
        }

        if (used + size > block.Length)
        {
            block = new byte[Math.Max(size, Math.Clamp(2 * block.Length, FirstBlockSize, MaxBlockSize))];
            used = 0;
        }

        var row = new Row(block, used, line);
        for (var k = 0; k < cells.Length; k++)
        {
            if (k < isTyped.Length && isTyped[k])
            {
                block[used++] = TypedNumber;
            }

            used += Encoding.UTF8.GetBytes(cells[k], block.AsSpan(used));
            block[used++] = CellEnd;
        }

        block[used++] = RowEnd;
        return row;
    }
}
