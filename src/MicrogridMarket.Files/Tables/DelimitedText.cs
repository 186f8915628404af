using MicrogridMarket.Scenarios;
using nietras.SeparatedValues;

namespace MicrogridMarket.Files.Tables;

/// <summary>
/// A CSV or TSV file's text. Its separator is the one under which the wanted header stands alone in a cell.
/// </summary>
internal sealed class DelimitedText(string path, string text)
{
    private static readonly char?[] Separators = [';', '\t', ',', '|', null];

    private readonly Dictionary<char, Sheet> sheets = [];
    private Sheet[]? tops;

    public Sheet Split(string header)
    {
        tops ??= Array.ConvertAll(Separators, separator => Parse(separator, Sheet.TopRows));
        static int UsualWidth(Sheet top) =>
            top
                .Rows.CountBy(row => row.Cells.Length)
                .OrderBy(width => width.Value)
                .Select(width => width.Key)
                .LastOrDefault();
        int HeaderWidth(Sheet top) => top.RowWith(header) is >= 0 and var row ? top.Rows[row].Cells.Length : 0;
        var best = tops.MaxBy(HeaderWidth)!;
        var separator =
            HeaderWidth(best) > 1 ? best.Separator
            : HeaderWidth(best) == 1 ? null
            : Array.Find(tops, top => UsualWidth(top) > 1)?.Separator;
        if (!sheets.TryGetValue(separator ?? default, out var sheet))
        {
            var lines = text.AsSpan().Count('\n');
            var cells = separator is { } mark ? text.AsSpan().Count(mark) : 0;
            sheets[separator ?? default] = sheet =
                Math.Max(lines, text.AsSpan().Count('\r')) > Limits.Rows || cells > Limits.Cells
                    ? throw new InputException(
                        $"{path}: the file has more than {Limits.Rows / 1_000_000} "
                            + $"million rows or {Limits.Cells / 1_000_000} million cells"
                    )
                    : Parse(separator, int.MaxValue);
        }

        return sheet;
    }

    private Sheet Parse(char? separator, int mostRows)
    {
        var rows = new List<Row>();
        var options = new SepReaderOptions(new Sep(separator ?? '~'))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        try
        {
            using var reader = options.FromText(text);
            while (rows.Count < mostRows && reader.MoveNext())
            {
                var row = reader.Current;
                var cells = new string[row.ColCount];
                for (var k = 0; k < cells.Length; k++)
                {
                    cells[k] = row[k].Span.Trim().ToString();
                }

                if (Array.Exists(cells, cell => cell.Length > 0))
                {
                    rows.Add(new Row(row.LineNumberFrom, cells));
                }

                if (
                    mostRows == int.MaxValue
                    && row.LineNumberToExcl - row.LineNumberFrom > 1
                    && row.Span.Count('"') % 2 == 1
                )
                {
                    throw new InputException($"{path}:{row.LineNumberFrom}: a quote opens here and never closes");
                }
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new InputException(
                $"{path}:{rows.LastOrDefault()?.Line + 1 ?? 1}: the row does not end; check its quotes"
            );
        }

        return new Sheet(path, rows, separator);
    }
}
