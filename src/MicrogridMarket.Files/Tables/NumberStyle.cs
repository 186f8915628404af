using System.Text.RegularExpressions;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Tables;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// How a table writes its numbers. A lone 1.000 or 1,000 could be one or a thousand, so whole columns decide.
/// </summary>
internal sealed partial class NumberStyle(DecimalMark mark)
{
    // This many rows of the other columns may tell the mark.
    private const int EvidenceRows = 10_000;
    private const int MaxNumberLength = 40;

    private static readonly HashSet<string> Blanks = new(
        ["", "-", "--", "–", "—", "n/a", "na", "n/e", "nan", "null", "none", "#n/a", "?"],
        StringComparer.OrdinalIgnoreCase
    );

    public DecimalMark Mark => mark;

    public string Rule => $"must be a number with a decimal {(mark == DecimalMark.Point ? "point" : "comma")}";

    public static bool IsBlank(string cell) => Blanks.Contains(CellText.Narrow(cell));

    public static bool LooksNumeric(string cell) =>
        (Parse(cell, DecimalMark.Point) ?? Parse(cell, DecimalMark.Comma)) is not null;

    /// <summary>Decides by the columns themselves, then by the rest of the table, and then by its separator.</summary>
    /// <param name="table">The table.</param>
    /// <param name="rows">Its rows of data.</param>
    /// <param name="columns">The columns to be read.</param>
    /// <param name="setting">How the user can settle it.</param>
    public static NumberStyle Of(Table table, IReadOnlyList<Row> rows, int[] columns, string setting)
    {
        (Row Row, int Column)? ambiguous = null;
        DecimalMark? Evidence(IEnumerable<(Row Row, int Column)> cells)
        {
            var marked = cells.Where(cell =>
                !cell.Row.IsTyped(cell.Column) && cell.Row[cell.Column].AsSpan().ContainsAny(".,．，")
            );
            foreach (var (row, column) in marked)
            {
                var point = Parse(row[column], DecimalMark.Point);
                var comma = Parse(row[column], DecimalMark.Comma);
                if (point is null != comma is null)
                {
                    return point is null ? DecimalMark.Comma : DecimalMark.Point;
                }

                ambiguous ??= point is null ? null : (row, column);
            }

            return null;
        }

        if (Evidence(rows.SelectMany(_ => columns, (row, column) => (row, column))) is { } own)
        {
            return new NumberStyle(own);
        }

        if (ambiguous is not var (first, at) || (table.Separator == ',' && first[at].AsSpan().ContainsAny(".．")))
        {
            return new NumberStyle(DecimalMark.Point);
        }

        return new NumberStyle(
            Evidence(table.Rows.Take(EvidenceRows).SelectMany(row => row.Cells.Select((_, column) => (row, column))))
                ?? throw new InputException(
                    $"{table.Describe(first, at)}: "
                        + $"the mark could be a decimal or a thousands mark, and no other number tells; {setting}"
                )
        );
    }

    /// <summary>Null if the cell holds no number in this style.</summary>
    public double? Read(Row row, int column) =>
        row.IsTyped(column) ? UserText.Number(row[column]) : Parse(row[column], mark);

    private static double? Parse(string cell, DecimalMark mark)
    {
        cell = CellText.Narrow(cell);
        if (mark == DecimalMark.Point && UserText.Number(cell) is { } plain)
        {
            return plain;
        }

        if (
            mark == DecimalMark.Comma
            && !cell.Contains('.', StringComparison.Ordinal)
            && UserText.Number(cell.Replace(',', '.')) is { } simple
        )
        {
            return simple;
        }

        if (
            cell.Length > MaxNumberLength
            || (mark == DecimalMark.Point ? WithPoint() : WithComma()).Match(cell) is not { Success: true } match
        )
        {
            return null;
        }

        var parts = match.Groups;
        var whole = string.Concat(parts["whole"].Value.Where(char.IsAsciiDigit));
        var digits = $"{whole}.{parts["fraction"].Value}{parts["exponent"].Value}";
        return parts["minus"].Captures.Count > 1
            ? null
            : (parts["minus"].Success ? -1 : 1) * UserText.Number(digits) / (parts["percent"].Success ? 100 : 1);
    }

    private const string Before = @"^(?:(?<minus>[-−–])|\+|(?<minus>\()(?=.*\)$))?\s*(?:\p{Sc}\s*(?<minus>[-−])?)?";
    private const string After =
        @"(?<exponent>[eE][-+]?[0-9]+)?\s*(?:\p{Sc}|(?<percent>%))?(?:(?<minus>-)|(?<=^\(.*)\))?$";

    [GeneratedRegex(Before + @"(?<whole>[1-9][0-9]{0,2}(?:[,'’\s][0-9]{3})+|[0-9]*)(?:\.(?<fraction>[0-9]*))?" + After)]
    private static partial Regex WithPoint();

    [GeneratedRegex(Before + @"(?<whole>[1-9][0-9]{0,2}(?:[.'’\s][0-9]{3})+|[0-9]*)(?:,(?<fraction>[0-9]*))?" + After)]
    private static partial Regex WithComma();
}
