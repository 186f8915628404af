using System.Text.RegularExpressions;

namespace MicrogridMarket.Files.Tables;

/// <summary>
/// A text file whose columns are aligned by spaces, or by runs of tabs. A way of dividing its lines is taken only if it
/// gives each row of data as many cells as the header.
/// </summary>
internal sealed partial class AlignedText(string path, Func<TextReader> open)
{
    // A header may have this many lines of units and rules below it.
    private const int MaxLinesBelowHeader = 4;

    private readonly Dictionary<Regex, Sheet> sheets = [];

    /// <summary>It is null if spaces divide the lines into no columns with this header.</summary>
    public Sheet? BySpaces(string? header)
    {
        // With nothing to tell them apart, numbered columns are counted word by word.
        Regex[] gaps = header is null
            ? [AnyGap(), WideGap(), GapOutsideTimes()]
            : [WideGap(), AnyGap(), GapOutsideTimes()];
        var likely = Array.FindAll(gaps, gap => ShareAligned(Parse(gap, Sheet.TopRows), header) > 0);
        // Of the ways that fit the data, the best also fits the rows above it.
        static int RowsThatFit(Sheet sheet) =>
            sheet.UsualWidth is var width ? sheet.Top.Count(row => row.Width == width) : 0;
        var exact = likely.Select(Whole).Where(sheet => ShareAligned(sheet, header) == 1).MaxBy(RowsThatFit);

        // The last choice fits only some rows. Reading any other row is then an error.
        return exact ?? ByPosition(header) ?? likely.Select(Whole).MaxBy(sheet => ShareAligned(sheet, header));
    }

    /// <summary>It is null if two tabs in a row mark an empty cell, and do not just align the next one.</summary>
    /// <param name="top">The top rows, divided at each tab.</param>
    public Sheet? ByRunsOfTabs(Sheet top)
    {
        static string Layout(Row row) => string.Concat(row.Cells.Select(cell => cell.Length > 0 ? 'x' : ' '));

        // Aligned rows have equally many cells, as their header has, but after different numbers of tabs.
        var usual = top.UsualFilled;
        var full = top.Rows.Where(row => row.Filled == usual).ToList();
        var layouts = full.Select(Layout).Distinct().ToList();
        var isShifted = layouts.Select(layout => layout.TrimEnd()).Distinct().Count() > 1;
        var isEvenlyIndented = layouts.DistinctBy(layout => layout[0]).Count() == 1;
        var isRectangle =
            layouts.DistinctBy(layout => layout.Length).Count() == 1 && layouts.Exists(layout => layout[^1] == ' ');
        var isAligned = isShifted && isEvenlyIndented && !isRectangle && top.Rows.All(row => row.Filled <= usual);
        return isAligned ? Whole(Tabs()) : null;
    }

    private static bool IsData(Row row) => !row.IsRemark && IsData(row.Cells);

    private static bool IsData(string[] cells)
    {
        var filled = cells.Count(cell => cell.Length > 0);
        var isMostlyFigures =
            3 * cells.Count(CellText.StartsWithFigure) >= filled || CellText.StartsWithFigure(cells[0]);
        return filled > 1 && isMostlyFigures && cells.Any(NumberStyle.LooksNumeric);
    }

    /// <summary>Whether a cell holds two figures that are no date and time, so that it is really two cells.</summary>
    private static bool JoinsColumns(string cell) =>
        CellText.StartsWithFigure(cell) && cell.Contains(' ', StringComparison.Ordinal) && !DateOrRange().IsMatch(cell);

    /// <summary>
    /// The share of the rows of data that have the header's number of cells. It is 0 for a single column.
    /// </summary>
    private static double ShareAligned(Sheet sheet, string? header)
    {
        var index = header is null ? -1 : sheet.RowWith(header);
        var width =
            header is null ? sheet.UsualWidth
            : index < 0 ? 0
            : sheet.Rows[index].Width;
        var data = sheet
            .Rows[Math.Max(0, index)..]
            .Where(IsData)
            .SkipWhile(row => header is null && row.Width != width);
        var fits = data.Select(row => row.Width == width && !row.Cells.Any(JoinsColumns) ? 1.0 : 0);
        return width > 1 ? fits.DefaultIfEmpty().Average() : 0;
    }

    /// <summary>
    /// The spans of a line that hold cells: those between the positions where every line has a space.
    /// </summary>
    private static List<Range> SpansOf(string header, IEnumerable<string> data)
    {
        var hasData = new List<bool>();
        foreach (var line in data)
        {
            hasData.AddRange(Enumerable.Repeat(false, Math.Max(0, line.Length - hasData.Count)));
            for (var k = 0; k < line.Length; k++)
            {
                hasData[k] |= line[k] != ' ';
            }
        }

        var picture = header
            .PadRight(hasData.Count)
            .Select(
                (c, k) =>
                    hasData.ElementAtOrDefault(k) ? 'd'
                    : c == ' ' ? ' '
                    : 'h'
            );
        return [.. ColumnSpan().Matches(string.Concat(picture)).Select(span => span.Index..(span.Index + span.Length))];
    }

    /// <summary>Divides the lines at fixed positions, which lets a cell be empty.</summary>
    private Sheet? ByPosition(string? header)
    {
        static bool IsDataLine(string line) => IsData(AnyGap().Split(line.Trim())) && !line.StartsWith('#');
        bool HoldsHeader(string line) =>
            CellText.Plain(line).Contains(CellText.Plain(header ?? ""), StringComparison.Ordinal);

        // The header is the last line with its words before some data.
        var top = Lines().Take(Sheet.TopRows).Where(line => line.Text.Trim().Length > 0).ToList();
        bool LeadsToData(int k) =>
            top.Skip(k + 1)
                .Take(MaxLinesBelowHeader)
                .TakeWhile(line => IsDataLine(line.Text) || !HoldsHeader(line.Text))
                .Any(line => IsDataLine(line.Text));
        var index = Enumerable.Range(0, top.Count).FirstOrDefault(k => HoldsHeader(top[k].Text) && LeadsToData(k), -1);
        if (index < 0 || top.Exists(line => line.Text.Contains('\t', StringComparison.Ordinal)))
        {
            return null;
        }

        var (headerLine, names) = top[index];
        var spans = SpansOf(names, Lines().Skip(headerLine).Select(line => line.Text).Where(IsDataLine));
        var rows = new SheetBuilder(path);
        foreach (var (number, text) in Lines())
        {
            var isDivided = number == headerLine || (number > headerLine && IsDataLine(text) && spans.Count > 1);
            var padded = text.PadRight(spans[^1].End.Value);
            rows.Add(number, isDivided ? [.. spans.Select(span => padded[span].Trim())] : [text.Trim()]);
        }

        var sheet = rows.ToSheet(Sheet.Aligned);
        return ShareAligned(sheet, header) == 1 ? sheet : null;
    }

    private IEnumerable<(int Number, string Text)> Lines()
    {
        using var reader = open();
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            yield return (number, line.TrimEnd(TextFile.EndOfFileMark));
        }
    }

    private Sheet Whole(Regex gap) => sheets.GetValueOrDefault(gap) ?? (sheets[gap] = Parse(gap, int.MaxValue));

    private Sheet Parse(Regex gap, int maxRows)
    {
        var rows = new SheetBuilder(path);
        foreach (var (number, text) in Lines().TakeWhile(_ => rows.Count < maxRows))
        {
            // A comment sign stays with the first word, so that a header behind it keeps its columns.
            var line = text.Trim() is ['#', .. var words] ? "#" + words.TrimStart() : text.Trim();
            rows.Add(number, Array.ConvertAll(gap.Split(line), cell => cell.Trim().Trim('"')));
        }

        return rows.ToSheet(Sheet.Aligned);
    }

    // A header, or a date with its time, may hold single spaces.
    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"\s+")]
    private static partial Regex AnyGap();

    [GeneratedRegex(
        """
            (?! (?<=\d[-/.]\w+[-/.]\d+|\d{8}) \ \d{1,2}:\d\d      # between a date and its time
              | \ [AP]M\b                                        # before AM or PM
              | (?<=\b(?:HE|Hour)) \ \d                           # within a header such as "HE 1"
              | (?<=\b\d\d) \ -\ \d\d\b | (?<=\b\d\d\ -) \ \d\d\b  # within a range such as "00 - 01"
            ) \s+
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex GapOutsideTimes();

    [GeneratedRegex(@"\t\s*")]
    private static partial Regex Tabs();

    [GeneratedRegex(@"^(?:(?:\S+ (?:\p{L}+ \S+ )?)?\d{1,2}:\d\d\S*(?: \p{L}+)?|\S+ \p{L}.*|.+ [-–] .+)$")]
    private static partial Regex DateOrRange();

    // A word of the header with no data below it belongs to the column that follows it after one space, or else
    // precedes it.
    [GeneratedRegex("(?:h+ )*[hd]*d[hd]*(?: h+(?![hd]| [hd]*d))*|h+(?: h+)*")]
    private static partial Regex ColumnSpan();
}
