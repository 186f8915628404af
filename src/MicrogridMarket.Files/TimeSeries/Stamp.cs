using System.Globalization;
using System.Text.RegularExpressions;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// A date, a clock time or both, as a cell writes them. Which of two numbers is the day is left open.
/// </summary>
internal readonly partial record struct Stamp
{
    /// <summary>0 if it has none.</summary>
    public int Year { get; init; }

    /// <summary>The month and the day, in that order unless <see cref="IsOrderOpen"/>; 0 if it has no date.</summary>
    public int First { get; init; }

    public int Second { get; init; }

    public bool IsOrderOpen { get; init; }

    /// <summary>Since midnight; 24:00 is allowed.</summary>
    public TimeSpan? Clock { get; init; }

    public TimeSpan? Offset { get; init; }

    /// <summary>The length of the interval, if the cell gives its end too.</summary>
    public TimeSpan? Length { get; init; }

    public bool HasDate => First > 0;

    public static Stamp Of(DateTime time) =>
        new()
        {
            Year = time.Year,
            First = time.Month,
            Second = time.Day,
            Clock = time.TimeOfDay,
        };

    public static Stamp? Parse(string cell)
    {
        if (cell.Length is < 4 or > 90)
        {
            return null;
        }

        if (Single(cell) is { } stamp)
        {
            return stamp;
        }

        return
            Interval().Match(cell) is { Success: true } halves
            && Single(halves.Groups[1].Value) is { Clock: { } from } start
            && Single(halves.Groups[2].Value)?.Clock is { } to
            ? start with
            {
                Length = to > from ? to - from : to - from + TimeSpan.FromDays(1),
            }
            : null;
    }

    private static Stamp? Single(string cell)
    {
        if (Pattern().Match(cell) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        int Number(string name) =>
            parts[name].Success ? int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var month = parts["name"].Success ? MonthNamed(parts["name"].Value) : Number("month");
        var hour = Number("hour");
        var half = parts["half"].Value.ToUpperInvariant();
        var offset = new TimeSpan(Number("east"), Number("eastMinutes"), 0) * (parts["sign"].Value == "-" ? -1 : 1);

        // Without a date, 00:00-01:00 is an interval and not a time with an offset.
        var hasDate = parts["day"].Success;
        if (
            (hasDate ? month == 0 : !parts["hour"].Success || parts["sign"].Success)
            || hour > (half == "" ? 24 : 12)
            || Number("minute") > 59
            || Math.Abs(offset.TotalHours) > 14
            || (!parts["hour"].Success && !parts["year"].Success && !parts["name"].Success)
        )
        {
            return null;
        }

        return new Stamp
        {
            Year =
                Number("year")
                + (
                    parts["year"].Length != 2 ? 0
                    : Number("year") < 70 ? 2000
                    : 1900
                ),
            First = month,
            Second = Number("day"),
            IsOrderOpen = parts["open"].Success,
            Clock = parts["hour"].Success
                ? new TimeSpan(
                    half == "" ? hour : (hour % 12) + (half == "P" ? 12 : 0),
                    Number("minute"),
                    Number("second")
                )
                : null,
            Offset = parts["sign"].Success || parts["utc"].Success ? offset : null,
        };
    }

    private static int MonthNamed(string name) =>
        1
        + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, month =>
            month.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );

    // Dates with dots are day first wherever they are written; those with slashes or dashes may be either.
    [GeneratedRegex(
        """
            ^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
            (?: (?<year>[0-9]{4}) [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2})
              | (?<year>(?:19|20)[0-9]{2}) (?<month>0[1-9]|1[0-2]) (?<day>[0-3][0-9])
              | (?<day>[0-9]{1,2}) \. \s? (?<month>[0-9]{1,2}) \. \s? (?<year>[0-9]{4}|[0-9]{2}(?![0-9]*:))?
              | (?<month>[0-9]{1,2}) (?<open>[-/]) (?<day>[0-9]{1,2}) (?:[-/] (?<year>[0-9]{4}|[0-9]{2}))?
              | (?<name>[a-z]{3,9}) \.? \s+ (?<day>[0-9]{1,2}) (?:st|nd|rd|th)? (?:,?\s+ (?<year>[0-9]{4}))?
              | (?<day>[0-9]{1,2}) (?:st|nd|rd|th|\.)? [-\s]* (?<name>[a-z]{3,9}) (?:[-\s,]* (?<year>[0-9]{4}|[0-9]{2}(?![0-9]*:)))?
            )?
            (?: (?(day) (?:T|:|,?\s+) (?<hour>[0-9]{1,2}) (?::?(?<minute>[0-9]{2}))? | (?<hour>[0-9]{1,2}) (?::(?<minute>[0-9]{2})|(?=\s*[ap]\.?m)) )
              (?::?(?<second>[0-5][0-9]) (?:[.,][0-9]+)?)?
              (?:\s* (?<half>[ap]) \.?m\.?)?
              \s* (?<utc>Z|UTC|GMT)? (?:(?<sign>[-+]) (?<east>[0-9]{2}) (?::?(?<eastMinutes>[0-9]{2}))?)?
            )?$
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();

    [GeneratedRegex(@"^(.+?:[0-9]{2}(?:\s*[AaPp][Mm])?)(?:\s*\([A-Z]+\))?\s*(?:-|–|to)\s*(.+?)(?:\s*\([A-Z]+\))?$")]
    private static partial Regex Interval();
}
