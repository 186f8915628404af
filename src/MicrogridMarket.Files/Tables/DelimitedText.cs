using MicrogridMarket.Scenarios;
using nietras.SeparatedValues;

namespace MicrogridMarket.Files.Tables;

/// <summary>
/// A text file of columns. Its separator is the one under which the wanted header stands alone in a cell. With no
/// header to go by, it is the first that divides most rows.
/// </summary>
internal sealed class DelimitedText(string path, Func<TextReader> open)
{
    // Sep needs some separator even for a file of one column.
    private const char UnusedSeparator = '~';

    // The comma comes last, since it may be the decimal mark beside any of the others.
    private static readonly char?[] Separators = [';', '\t', '|', ',', null];

    private readonly Dictionary<char, Sheet> sheets = [];
    private readonly AlignedText aligned = new(path, open);
    private Sheet[]? tops;

    /// <param name="header">A header or a column's number, if one is known.</param>
    /// <param name="mark">The decimal mark, if the user gave it.</param>
    public Sheet Split(string? header, DecimalMark? mark)
    {
        tops ??= Array.ConvertAll(Separators, separator => Parse(separator, Sheet.TopRows));
        var name = header is null || CellText.Whole(header) is not null ? null : header;
        var dividing = Array.Find(tops, top => top.UsualWidth > 1 && !IsDecimalMark(top, mark));
        int HeaderWidth(Sheet top)
        {
            var width = name is not null && top.RowWith(name) is >= 0 and var row ? top.Rows[row].Width : 0;

            // A remark may list the name between semicolons, above data that only commas divide.
            var isRemark = width > 1 && top.UsualWidth == 1 && dividing is not null;
            return isRemark ? 0 : width;
        }

        var best = tops.MaxBy(HeaderWidth)!;
        if (HeaderWidth(best) <= 1)
        {
            var isOneColumn = HeaderWidth(best) == 1;
            var divided = isOneColumn ? null : dividing;
            if ((name is not null || divided is null) && aligned.BySpaces(name) is { } bySpaces)
            {
                return bySpaces;
            }

            best = divided ?? tops[^1];
        }

        return (best.Separator == '\t' ? aligned.ByRunsOfTabs(best) : null) ?? Whole(best.Separator);
    }

    /// <summary>Whether the commas stand within numbers, as in "1,5  2,25", and not between them.</summary>
    private bool IsDecimalMark(Sheet top, DecimalMark? mark)
    {
        if (top.Separator != ',')
        {
            return false;
        }

        var lines = tops!
            [^1]
            .Top.Select(row => row[0])
            .Where(line => line.Contains(',', StringComparison.Ordinal) && line.Any(char.IsDigit));
        var words = lines.Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToList();
        var withCommas = words
            .SelectMany(line => line)
            .Where(word => word.Contains(',', StringComparison.Ordinal))
            .ToList();
        var areNumbers =
            withCommas.Count > 0
            && withCommas.TrueForAll(word => char.IsDigit(word[^1]) && NumberStyle.LooksNumeric(word));
        return areNumbers && (mark == DecimalMark.Comma || words.TrueForAll(line => line.Length > 1));
    }

    private Sheet Whole(char? separator)
    {
        var key = separator ?? UnusedSeparator;
        return sheets.GetValueOrDefault(key) ?? (sheets[key] = Parse(separator, int.MaxValue));
    }

    private Sheet Parse(char? separator, int maxRows)
    {
        var rows = new SheetBuilder(path);
        var options = new SepReaderOptions(new Sep(separator ?? UnusedSeparator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        var nextLine = 1;
        try
        {
            using var reader = options.From(open());
            while (rows.Count < maxRows && reader.MoveNext())
            {
                var row = reader.Current;
                // Without a header, Sep gives the first row the line number of the second.
                var line = row.RowIndex == 0 ? 1 : row.LineNumberFrom;
                var cells = new string[row.ColCount];
                for (var k = 0; k < cells.Length; k++)
                {
                    cells[k] = row[k].Span.TrimEnd(TextFile.EndOfFileMark).Trim().ToString();
                }

                if (maxRows == int.MaxValue && row.Span.ContainsAny('\n', '\r') && row.Span.Count('"') % 2 == 1)
                {
                    throw new InputException($"{path}:{line}: a quote opens here and never closes");
                }

                rows.Add(line, cells);
                nextLine = row.LineNumberToExcl;
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new InputException($"{path}:{nextLine}: the row does not end; check its quotes");
        }

        return rows.ToSheet(separator);
    }
}
