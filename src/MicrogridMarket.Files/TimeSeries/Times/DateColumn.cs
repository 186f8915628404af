using System.Globalization;
using MicrogridMarket.Files.Tables;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>A column whose cells hold a date, with or without a time, and the notation in which they do.</summary>
internal sealed class DateColumn
{
    // Excel counts days from here, and these serial numbers are the years 1954 to 2118.
    private const double FirstSerial = 20_000;
    private const double LastSerial = 80_000;
    private static readonly DateTime ExcelEpoch = new(1899, 12, 30);

    // A count since 1970 is in seconds from the first of these, and in milliseconds from the second up to the third.
    private const double FirstUnixSeconds = 1e8;
    private const double FirstUnixMilliseconds = 4e9;
    private const double LastUnixMilliseconds = 4e12;

    // Numbers are times only if this share of their steps are equal.
    private const double RegularShare = 0.7;

    private const int DateLength = 10;
    private const int MaxCachedHalves = 100_000;
    private static readonly string[] DigitFormats = ["yyyyMMdd", "yyyyMMddHH", "yyyyMMddHHmm", "yyyyMMddHHmmss"];

    private readonly Func<string, Stamp?> parse;
    private readonly Dictionary<string, Stamp?> halves = [];

    private DateColumn(int index, Func<string, Stamp?>? parse)
    {
        Index = index;
        this.parse = parse ?? FromText;
    }

    public int Index { get; }

    /// <summary>What its numbers are taken for, if only their regular steps say so.</summary>
    public string? Assumption { get; private init; }

    /// <summary>It is null if the column holds no dates.</summary>
    /// <param name="index">The column.</param>
    /// <param name="header">Its header.</param>
    /// <param name="sample">Some of its cells.</param>
    /// <param name="isNamed">Whether the user says that it gives the time.</param>
    public static DateColumn? Of(int index, string header, List<string> sample, bool isNamed)
    {
        var cells = sample.ConvertAll(CellText.Narrow);
        var numbers = cells.FindAll(cell => Number(cell) is not null);
        if (2 * numbers.Count < cells.Count || numbers.Count == 0)
        {
            var text = new DateColumn(index, parse: null);
            return cells.Count > 0 && 2 * cells.Count(cell => text.FromText(cell)?.HasDate == true) >= cells.Count
                ? text
                : null;
        }

        if (numbers.TrueForAll(cell => FromDigits(cell) is not null))
        {
            return new DateColumn(index, FromDigits);
        }

        var isTime = isNamed || TimeNames.IsTime(header);
        if (
            numbers.TrueForAll(cell => FromDigitsWithYearLast(cell) is not null)
            && (isTime || numbers.Distinct().Count() < numbers.Count)
        )
        {
            return new DateColumn(index, FromDigitsWithYearLast);
        }

        var counted = numbers.ConvertAll(FromCount);
        if (counted.Contains(null) || !(isNamed || HasRegularSteps(counted, isTime || header.Length == 0)))
        {
            return null;
        }

        var notation = counted[0]!.Value.Offset is null ? "Excel's serial dates" : "times counted from 1970";
        return new DateColumn(index, FromCount) { Assumption = isTime ? null : notation };
    }

    public Stamp? Read(Row row) => parse(CellText.Narrow(row[Index])) is { HasDate: true } stamp ? stamp : null;

    private static double? Number(string cell) => UserText.Number(cell.Replace(',', '.'));

    /// <summary>A date such as 20250213, which may go on to the hour, the minute and the second.</summary>
    private static Stamp? FromDigits(string cell)
    {
        const int DayDigits = 8;
        var format = Array.Find(DigitFormats, each => each.Length == cell.Length);
        var endsDay = cell.Length > DayDigits && cell[DayDigits..].TrimEnd('0') == "24";
        var text = endsDay ? cell[..DayDigits].PadRight(cell.Length, '0') : cell;
        if (
            format is null
            || !DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            || time.Year is < 1900 or > 2100
        )
        {
            return null;
        }

        return Stamp.Of(time) with
        {
            Clock =
                endsDay ? TimeSpan.FromDays(1)
                : cell.Length > DayDigits ? time.TimeOfDay
                : null,
        };
    }

    /// <summary>A date such as 13022025 or 02132025. A spreadsheet drops its leading zero.</summary>
    private static Stamp? FromDigitsWithYearLast(string cell)
    {
        if (cell.Length is not (7 or 8) || CellText.Whole(cell) is not { } digits)
        {
            return null;
        }

        var stamp = new Stamp
        {
            First = digits / 1_000_000,
            Second = digits / 10_000 % 100,
            Year = digits % 10_000,
            IsOrderOpen = true,
        };
        return
            stamp.Year is >= 1900 and <= 2100 && (stamp.Date(dayFirst: true) ?? stamp.Date(dayFirst: false)) is not null
            ? stamp
            : null;
    }

    private static Stamp? FromCount(string cell) =>
        Number(cell) switch
        {
            >= FirstSerial and < LastSerial and var days => Stamp.Of(
                ExcelEpoch.AddMinutes(Math.Round(days * TimeSpan.MinutesPerDay))
            ),
            >= FirstUnixSeconds and < FirstUnixMilliseconds and var seconds => Utc(
                DateTime.UnixEpoch.AddSeconds(seconds)
            ),
            >= FirstUnixMilliseconds and < LastUnixMilliseconds and var count => Utc(
                DateTime.UnixEpoch.AddMilliseconds(count)
            ),
            _ => null,
        };

    private static Stamp Utc(DateTime time) => Stamp.Of(time) with { Offset = TimeSpan.Zero };

    /// <summary>A load of 45,000 MW could be a serial date, but would not rise in equal steps.</summary>
    private static bool HasRegularSteps(List<Stamp?> stamps, bool isTimeHeader)
    {
        var times = stamps
            .Select(stamp => stamp!.Value.Date(dayFirst: false)!.Value + stamp.Value.Clock!.Value)
            .Distinct()
            .Order()
            .ToList();
        var steps = times.Zip(times.Skip(1), (earlier, later) => later - earlier).ToList();
        if (steps.Count == 0)
        {
            return isTimeHeader;
        }

        // Rows in no order give a sample with holes, so a step may be any multiple of the shortest.
        var step = steps.Min();
        var isUsual = step.Seconds == 0 && TimeSpan.TicksPerDay % step.Ticks == 0;
        var isDaily = step == TimeSpan.FromDays(1);
        var isRegular =
            steps.Count(each => isDaily ? each == step : each.Ticks % step.Ticks == 0) >= RegularShare * steps.Count;
        var isEvenlySpread = steps.Average(each => each / step) <= 2 || step >= TimeSpan.FromMinutes(5);

        // Whole numbers that rise by 1 in every row could just number the rows.
        var couldNumberRows = isDaily && times.Count == stamps.Count;
        return isUsual
            && isRegular
            && isEvenlySpread
            && (isTimeHeader || (!couldNumberRows && steps.Count > 1) || (isDaily && !couldNumberRows));
    }

    /// <summary>
    /// A long file repeats a few dates and clock times, so each half of the usual form is parsed once.
    /// </summary>
    private Stamp? FromText(string cell)
    {
        if (
            cell.Length > DateLength + 1
            && cell[DateLength] is ' ' or 'T'
            && Half(cell[..DateLength], prefix: "") is { Year: > 0, Clock: null } date
            && Half(cell[DateLength..], prefix: "2001-01-01") is { Clock: not null } time
        )
        {
            return date with { Clock = time.Clock, Offset = time.Offset, Length = time.Length };
        }

        return Half(cell, prefix: "");
    }

    private Stamp? Half(string text, string prefix)
    {
        if (halves.Count > MaxCachedHalves)
        {
            halves.Clear();
        }

        return halves.TryGetValue(text, out var known) ? known : halves[text] = StampText.Parse(prefix + text);
    }
}
