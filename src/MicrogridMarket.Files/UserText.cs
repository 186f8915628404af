using System.Globalization;
using MicrogridMarket.Scenarios;
using Quickenshtein;

namespace MicrogridMarket.Files;

/// <summary>Shows text that came from a user.</summary>
internal static class UserText
{
    /// <summary>Writes control characters as escapes, so that a terminal cannot act on them.</summary>
    public static string Plain(string text) =>
        !text.Any(Names.IsControl)
            ? text
            : string.Concat(
                text.Select(c => Names.IsControl(c) ? $"\\u{(int)c:x4}" : c.ToString(CultureInfo.InvariantCulture))
            );

    public static string Quoted(string text) => $"'{Plain(text.Length > 60 ? text[..60] + "..." : text)}'";

    /// <summary>Names the choice nearest to a wrong word, and lists the choices if they are few.</summary>
    public static string Suggest(string word, IEnumerable<string> choices)
    {
        var all = choices.ToList();
        var lower = (word.Length > 100 ? word[..100] : word).ToLowerInvariant();
        int Distance(string choice) => Levenshtein.GetDistance(lower, choice.ToLowerInvariant());
        return all.MinBy(choice =>
            (
                choice.Contains(lower, StringComparison.OrdinalIgnoreCase) && Distance(choice) > 2
                    ? 2.5
                    : Distance(choice)
            )
        ) switch
        {
            null => "there are none",
            var nearest when all.Count is > 1 and <= 12 =>
                $"the nearest is {Quoted(nearest)} (of {Plain(string.Join(", ", all))})",
            var nearest => $"the nearest is {Quoted(nearest)}",
        };
    }

    /// <summary>Reads a finite number with a decimal point, whatever the culture.</summary>
    public static double? Number(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;
}
