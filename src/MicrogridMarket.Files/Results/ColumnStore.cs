using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MicrogridMarket.Files.Results;

/// <summary>
/// Takes rows, and gives whole columns back. It holds one block in memory, and the full ones in a temporary file that
/// goes with the process. So memory does not grow with the rows.
/// </summary>
internal sealed class ColumnStore<T>
    where T : struct
{
    private const int DefaultBlockBytes = 8 << 20;

    private readonly int columns;
    private readonly int rowsInABlock;

    // By column, and then by row.
    private readonly T[] block;
    private SafeFileHandle? file;
    private int fullBlocks;
    private int rowsInHand;

    /// <param name="columns">How many.</param>
    /// <param name="mostRows">A small table gets a small block.</param>
    /// <param name="blockBytes">The size of the largest.</param>
    public ColumnStore(int columns, int mostRows, int blockBytes = DefaultBlockBytes)
    {
        this.columns = columns;
        rowsInABlock = Math.Clamp(blockBytes / Unsafe.SizeOf<T>() / columns, 1, mostRows);
        block = new T[columns * rowsInABlock];
    }

    public int Rows => (fullBlocks * rowsInABlock) + rowsInHand;

    /// <summary>Adds some rows, which come by column and then by row.</summary>
    public void Add(T[] values)
    {
        var rows = values.Length / columns;
        for (var done = 0; done < rows; )
        {
            if (rowsInHand == rowsInABlock)
            {
                WriteBlock();
                fullBlocks++;
                rowsInHand = 0;
            }

            var count = Math.Min(rows - done, rowsInABlock - rowsInHand);
            for (var column = 0; column < columns; column++)
            {
                Array.Copy(values, (column * rows) + done, block, (column * rowsInABlock) + rowsInHand, count);
            }

            done += count;
            rowsInHand += count;
        }
    }

    /// <summary>A column, in pieces. Each piece is valid until the next is asked for.</summary>
    public IEnumerable<ArraySegment<T>> Column(int column)
    {
        var piece = new T[fullBlocks > 0 ? rowsInABlock : 0];
        for (var k = 0; k < fullBlocks; k++)
        {
            RandomAccess.Read(file!, MemoryMarshal.AsBytes(piece.AsSpan()), OffsetOf(k, column));
            yield return piece;
        }

        yield return new ArraySegment<T>(block, column * rowsInABlock, rowsInHand);
    }

    private static SafeFileHandle OpenTemporaryFile()
    {
        var path = Path.GetTempFileName();
        var handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);

        // An open file outlasts its name, so not even a killed process leaves it behind.
        File.Delete(path);
        return handle;
    }

    private void WriteBlock()
    {
        try
        {
            file ??= OpenTemporaryFile();
            RandomAccess.Write(file, MemoryMarshal.AsBytes(block.AsSpan()), OffsetOf(fullBlocks, column: 0));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"A long study needs room in {Path.GetTempPath()}; TMPDIR, or TMP on Windows, moves it. "
                    + error.Message,
                error
            );
        }
    }

    private long OffsetOf(int blockIndex, int column) =>
        (((long)blockIndex * columns) + column) * rowsInABlock * Unsafe.SizeOf<T>();
}
