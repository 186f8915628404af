using System.Text;
using System.Text.RegularExpressions;

namespace MicrogridMarket.Files.Tables;

/// <summary>A row of trimmed cells in a <see cref="CellStore"/>. A short row's missing cells read as empty.</summary>
internal readonly partial struct Row(byte[] block, int start, int line)
{
    /// <summary>In the file, from 1. It is 0 for a header that the file does not have.</summary>
    public int Line => line;

    public int Width => Bytes.Count(CellStore.CellEnd);

    public string[] Cells
    {
        get
        {
            var cells = new string[Width];
            var rest = Bytes;
            for (var k = 0; k < cells.Length; k++)
            {
                var end = rest.IndexOf(CellStore.CellEnd);
                cells[k] = Decode(rest[..end]);
                rest = rest[(end + 1)..];
            }

            return cells;
        }
    }

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled => Cells.Count(cell => cell.Length > 0);

    public bool IsComment =>
        FirstWords is ['#', ..] or ['/', '/', ..] && !FirstWords.StartsWith("#N/A", StringComparison.Ordinal);

    /// <summary>Whether it is labelled as a total or a mean.</summary>
    public bool IsSummary =>
        FirstWords is [var first, ..] words && char.IsLetter(first) && SummaryLabel().IsMatch(words);

    public bool IsRemark => IsComment || IsSummary;

    private ReadOnlySpan<byte> Bytes => block.AsSpan(start, block.AsSpan(start).IndexOf(CellStore.RowEnd));

    /// <summary>The first cell that is not empty, unless it starts with a digit.</summary>
    private string FirstWords =>
        Bytes.TrimStart(CellStore.CellEnd) is [not (>= (byte)'0' and <= (byte)'9'), ..] rest
            ? Decode(rest[..rest.IndexOf(CellStore.CellEnd)])
            : "";

    public string this[int column] => Decode(BytesOf(column));

    /// <summary>A row that stands in no file.</summary>
    public static Row Of(int line, params ReadOnlySpan<string> cells) => new CellStore().Add(line, cells);

    /// <summary>Whether a workbook stores the cell as a number. Its text then has a decimal point.</summary>
    public bool IsTyped(int column) => BytesOf(column) is [CellStore.TypedNumber, ..];

    public bool HasSameCells(Row other) => Bytes.SequenceEqual(other.Bytes);

    private static string Decode(ReadOnlySpan<byte> cell) =>
        Encoding.UTF8.GetString(cell.TrimStart(CellStore.TypedNumber));

    [GeneratedRegex(
        @"^(grand |sub|daily |monthly )?"
            + @"(total|totals|sum|summe|gesamt|average|avg|mean|min|max|minimum|maximum|mittelwert)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SummaryLabel();

    private ReadOnlySpan<byte> BytesOf(int column)
    {
        var rest = block.AsSpan(start);
        for (var k = 0; column >= 0 && rest[0] != CellStore.RowEnd; k++)
        {
            var end = rest.IndexOf(CellStore.CellEnd);
            if (k == column)
            {
                return rest[..end];
            }

            rest = rest[(end + 1)..];
        }

        return [];
    }
}
