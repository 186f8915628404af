using System.Globalization;

namespace MicrogridMarket.Files.Tables;

/// <summary>The forms in which a cell's text is compared and parsed.</summary>
internal static class CellText
{
    // The full-width forms of East Asian text lie in the same order as ASCII, from "!" to "~".
    private const char FirstFullWidth = '\uFF01';
    private const char LastFullWidth = '\uFF5E';

    /// <summary>Turns full-width digits, letters and signs into ASCII.</summary>
    public static string Narrow(string cell) =>
        !cell.AsSpan().ContainsAnyInRange(FirstFullWidth, LastFullWidth)
            ? cell
            : string.Concat(
                cell.Select(c => c is >= FirstFullWidth and <= LastFullWidth ? (char)(c - FirstFullWidth + '!') : c)
            );

    /// <summary>Headers match whatever their case, spaces and underscores.</summary>
    public static string Plain(string header) =>
        string.Concat(Narrow(header).Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '#' or '\u200B' or '\uFEFF')))
            .Normalize()
            .ToLowerInvariant();

    /// <summary>A whole number, which may be written as 7, 07 or 7.0; or else null.</summary>
    public static int? Whole(string cell) =>
        int.TryParse(Narrow(cell), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;

    /// <summary>Whether it starts like a number or a date.</summary>
    public static bool StartsWithFigure(string cell) =>
        cell.AsSpan().TrimStart("-+−(.<>$€£") is [var first, ..] && char.IsDigit(first);

    /// <summary>Whether it is a word, and neither a figure nor a mark for a gap.</summary>
    public static bool IsWord(string cell) =>
        !StartsWithFigure(cell) && !NumberStyle.IsBlank(cell) && !NumberStyle.LooksNumeric(cell);
}
