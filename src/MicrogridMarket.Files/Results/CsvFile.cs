using System.Globalization;
using System.Text;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Files.Results;

/// <summary>Writes rows of UTF-8 CSV with the same bytes under any culture and on any platform.</summary>
internal sealed class CsvFile
{
    private readonly Stream stream;
    private byte[] row = new byte[1024];
    private int length;

    /// <summary>For rows whose header stands elsewhere.</summary>
    public CsvFile(Stream stream) => this.stream = stream;

    public CsvFile(Stream stream, string header)
        : this(stream)
    {
        // A file that is continued has its header.
        stream.Write(stream.Position == 0 ? Encoding.UTF8.GetBytes(header + "\n") : []);
    }

    public static string Cell(string text) =>
        text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    /// <summary>The header's part for some figures that <see cref="AddInterval"/> writes.</summary>
    public static string IntervalColumns(params string[] names) =>
        string.Join(',', names.Select(name => $"{name},{name}_ci95_low,{name}_ci95_high"));

    /// <summary>A mean, and both ends of its 95 % interval.</summary>
    public CsvFile AddInterval(Estimate estimate) => Add(estimate.Mean).Add(estimate.Ci95?[0]).Add(estimate.Ci95?[1]);

    public CsvFile Add(string text)
    {
        var cell = Cell(text);
        return Advance(Encoding.UTF8.GetBytes(cell, Room(3 * cell.Length)));
    }

    public CsvFile Add(int value)
    {
        value.TryFormat(Room(12), out var written, default, CultureInfo.InvariantCulture);
        return Advance(written);
    }

    /// <summary>Null, and the infinite price of what is not on offer, leave the cell empty.</summary>
    public CsvFile Add(double? value)
    {
        var room = Room(NumberCell.MaxBytes);
        return Advance(value is { } number && double.IsFinite(number) ? NumberCell.Write(number, room) : 0);
    }

    public CsvFile Add(bool? value) => value is { } flag ? Add(flag ? 1 : 0) : Add("");

    public void EndRow()
    {
        row[length - 1] = (byte)'\n';
        stream.Write(row, 0, length);
        length = 0;
    }

    private Span<byte> Room(int bytes)
    {
        if (length + bytes + 1 > row.Length)
        {
            Array.Resize(ref row, 2 * (length + bytes + 1));
        }

        return row.AsSpan(length, bytes);
    }

    private CsvFile Advance(int written)
    {
        length += written;
        row[length++] = (byte)',';
        return this;
    }
}
