using System.IO.Compression;

namespace MicrogridMarket.Files.Results;

/// <summary>
/// Keeps what is written in small arrays. One growing array would be copied again and again, and each large one makes
/// the runtime collect its whole heap sooner.
/// </summary>
/// <param name="compresses">Whether each piece is compressed, to save memory.</param>
internal sealed class PieceStream(bool compresses) : Stream
{
    // The runtime counts an array as large from 85,000 bytes on.
    private const int LargestPiece = 80_000;
    private const int SmallestPiece = 1024;

    // Brotli's quickest setting, with a window of 2¹⁷ bytes that holds a whole piece.
    private const int Quality = 0;
    private const int WindowBits = 17;

    private readonly List<byte[]> full = [];
    private byte[] piece = [];
    private int used;
    private long length;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => length;

    public override long Position
    {
        get => length;
        set => throw new NotSupportedException();
    }

    /// <summary>All that was written, in order.</summary>
    public byte[][] ToPieces() => used == 0 ? [.. full] : [.. full, Stored(piece[..used])];

    /// <summary>Writes the bytes that some pieces stand for.</summary>
    public static void Unpack(byte[][] pieces, bool areCompressed, Stream target)
    {
        foreach (var each in pieces)
        {
            using var stored = new MemoryStream(each);
            using Stream plain = areCompressed ? new BrotliStream(stored, CompressionMode.Decompress) : stored;
            plain.CopyTo(target);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            if (used == 0)
            {
                piece = GC.AllocateUninitializedArray<byte>((int)Math.Clamp(length, SmallestPiece, LargestPiece));
            }

            var count = Math.Min(buffer.Length, piece.Length - used);
            buffer[..count].CopyTo(piece.AsSpan(used));
            buffer = buffer[count..];
            length += count;
            used += count;
            if (used == piece.Length)
            {
                full.Add(Stored(piece));
                used = 0;
            }
        }
    }

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private byte[] Stored(byte[] bytes)
    {
        if (!compresses)
        {
            return bytes;
        }

        var room = new byte[BrotliEncoder.GetMaxCompressedLength(bytes.Length)];
        return BrotliEncoder.TryCompress(bytes, room, out var written, Quality, WindowBits)
            ? room[..written]
            : throw new InvalidOperationException("A table's rows could not be compressed.");
    }
}
