using System.Text.RegularExpressions;

namespace MicrogridMarket.Files.Tables;

/// <param name="Line">In the file, from 1.</param>
/// <param name="Cells">Trimmed text. A short row's missing cells read as empty.</param>
/// <param name="Typed">
/// Which cells a workbook stores as numbers; their text has a decimal point, whatever the file's style.
/// </param>
internal sealed partial record Row(int Line, string[] Cells, bool[]? Typed = null)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>Whether it is a comment, or is labelled as a total or a mean.</summary>
    public bool IsRemark =>
        Array.Find(Cells, cell => cell.Length > 0) is { } first
        && (
            first.StartsWith("//", StringComparison.Ordinal)
            || (first[0] == '#' && !first.StartsWith("#N/A", StringComparison.Ordinal))
            || (char.IsLetter(first[0]) && Summary().IsMatch(first))
        );

    public bool IsTyped(int column) => Typed is not null && column >= 0 && column < Typed.Length && Typed[column];

    [GeneratedRegex(
        @"^(grand |sub|daily |monthly )?(total|totals|sum|summe|gesamt|average|avg|mean|min|max|minimum|maximum|mittelwert)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Summary();
}
