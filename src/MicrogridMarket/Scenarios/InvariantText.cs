using System.Globalization;

namespace MicrogridMarket.Scenarios;

/// <summary>Numbers and times as messages and results give them, in any culture.</summary>
internal static class InvariantText
{
    /// <summary>Joins the parts of a long text, with its numbers in the invariant culture.</summary>
    public static string Join(params FormattableString[] parts) =>
        string.Concat(parts.Select(FormattableString.Invariant));

    public static string Show(this double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    public static string Show(this DateTimeOffset time) =>
        time.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
}
