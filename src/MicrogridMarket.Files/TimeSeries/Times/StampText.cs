using System.Globalization;
using System.Text.RegularExpressions;
using MicrogridMarket.Files.Tables;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Reads the date, the clock time or the interval in a cell of text.</summary>
internal static partial class StampText
{
    private const int MinLength = 3;
    private const int MaxLength = 90;
    private const int MaxOffsetHours = 14;

    // A year of two digits lies from 1970 to 2069.
    private const int FirstShortYear = 70;

    public static Stamp? Parse(string cell)
    {
        if (cell.Length is < MinLength or > MaxLength)
        {
            return null;
        }

        cell = CellText.Narrow(cell);
        return HourRange(cell) ?? Single(cell) ?? Interval(cell);
    }

    public static int FullYear(int year) =>
        year
        + (
            year >= 100 ? 0
            : year < FirstShortYear ? 2000
            : 1900
        );

    /// <summary>One hour, written as "00 - 01" or "23-24".</summary>
    private static Stamp? HourRange(string cell)
    {
        if (HourRangePattern().Match(cell) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var from = int.Parse(parts[1].ValueSpan, CultureInfo.InvariantCulture);
        var to = int.Parse(parts[2].ValueSpan, CultureInfo.InvariantCulture);
        var isOneHour = from < 24 && (to == from + 1 || (from, to) == (23, 0));
        return isOneHour ? new Stamp { Clock = TimeSpan.FromHours(from), Length = TimeSpan.FromHours(1) } : null;
    }

    private static Stamp? Interval(string cell)
    {
        if (
            IntervalPattern().Match(cell) is not { Success: true, Groups: var halves }
            || Single(halves[1].Value) is not { Clock: { } from } start
            || Single(halves[2].Value)?.Clock is not { } to
        )
        {
            return null;
        }

        // An end such as 00:59 or 00:14 is the last minute of its interval.
        var minutes = (int)(to - from + TimeSpan.FromDays(to > from ? 0 : 1)).TotalMinutes;
        return start with { Length = TimeSpan.FromMinutes(minutes % 5 == 4 ? minutes + 1 : minutes) };
    }

    private static Stamp? Single(string cell)
    {
        if (Pattern().Match(cell) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        bool Has(string name) => parts[name].Success;
        int Number(string name) => Has(name) ? int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

        var month = Has("name") ? MonthNamed(parts["name"].Value) : Number("month");
        var hour = Number("hour");
        var offset = new TimeSpan(Number("east"), Number("eastMinutes"), 0) * (parts["sign"].Value == "-" ? -1 : 1);
        var isDate = month > 0 && (Has("hour") || Has("year") || Has("name"));

        // Without a date, 00:00-01:00 is an interval, and not a time with an offset.
        var isClockAlone = !Has("day") && Has("hour") && !Has("sign");
        var isInRange =
            hour <= (Has("half") ? 12 : 24) && Number("minute") < 60 && Math.Abs(offset.TotalHours) <= MaxOffsetHours;
        if (!(isDate || isClockAlone) || !isInRange)
        {
            return null;
        }

        if (Has("half"))
        {
            hour = (hour % 12) + (parts["half"].Value is "p" or "P" ? 12 : 0);
        }

        return new Stamp
        {
            Year = Has("year") ? FullYear(Number("year")) : 0,
            First = month,
            Second = Number("day"),
            IsOrderOpen = Has("open"),
            Clock = Has("hour") ? new TimeSpan(hour, Number("minute"), Number("second")) : null,
            Offset = Has("sign") || Has("utc") ? offset : null,
        };
    }

    private static int MonthNamed(string name)
    {
        var months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
        return 1 + Array.FindIndex(months, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));
    }

    // Dates with dots are day first wherever they are written. Those with slashes or dashes may be either.
    [GeneratedRegex(
        """
            ^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
            (?: (?<year>[0-9]{4}) [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2})
              | (?<year>(?:19|20)[0-9]{2}) (?<month>0[1-9]|1[0-2]) (?<day>[0-3][0-9])
              | (?<day>[0-9]{1,2}) \. \s? (?<month>[0-9]{1,2}) \. \s? (?<year>[0-9]{4}|[0-9]{2}(?![0-9]*:))?
              | (?<month>[0-9]{1,2}) (?<open>[-/]) (?<day>[0-9]{1,2}) (?:[-/] (?<year>[0-9]{4}|[0-9]{2}))?
              | (?<name>[a-z]{3,9}) \.? \s+ (?<day>[0-9]{1,2}) (?:st|nd|rd|th)? (?:,?\s+ (?<year>[0-9]{4}))?
              | (?<day>[0-9]{1,2}) (?:st|nd|rd|th|\.)? [-\s]* (?<name>[a-z]{3,9})
                (?:[-\s,]* (?<year>[0-9]{4}|[0-9]{2}(?![0-9]*:)))?
            )?
            (?: (?(day) (?:T|:|_|,?\s+) (?<hour>[0-9]{1,2}) (?::?(?<minute>[0-9]{2}))?
                      | (?<hour>[0-9]{1,2}) (?::(?<minute>[0-9]{2})|(?=\s*[ap]\.?m)) )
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

    [GeneratedRegex(
        @"^(.+?:[0-9]{2}(?:\s*[AaPp][Mm])?)(?:\s*\([A-Z]+\))?" + @"\s*(?:-|–|~|〜|to|bis)\s*(.+?)(?:\s*\([A-Z]+\))?$"
    )]
    private static partial Regex IntervalPattern();

    [GeneratedRegex(@"^([0-9]{1,2})\s*h?\s*(?:-|–|~|〜|to)\s*([0-9]{1,2})\s*(?:h|Uhr)?$")]
    private static partial Regex HourRangePattern();
}
