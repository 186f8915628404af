using System.Globalization;
using System.Text.RegularExpressions;
using MicrogridMarket.Files.Tables;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// Finds the columns that give a table's time, by what they hold and how they are named, and reads them.
/// </summary>
internal sealed partial class TimeColumns
{
    private readonly Table table;
    private readonly int stamp;
    private readonly int clock = -1;
    private readonly int year = -1;
    private readonly int month = -1;
    private readonly int day = -1;
    private readonly int count = -1;
    private readonly int minute = -1;
    private readonly int repeatFlag;
    private readonly Dictionary<string, Stamp?> halves = [];

    /// <param name="table">The table.</param>
    /// <param name="rows">Its rows of data.</param>
    /// <param name="candidates">The columns that may hold the time.</param>
    /// <param name="wantsEnds">
    /// Whether the user says that the times are ends, so that a column of ends goes first.
    /// </param>
    public TimeColumns(Table table, IReadOnlyList<Row> rows, int[] candidates, bool wantsEnds)
    {
        this.table = table;
        var sample = rows.Take(60).ToList();
        bool Mostly(int column, Func<Stamp, bool> test) =>
            2 * sample.Count(row => StampIn(row, column) is { } found && test(found)) >= sample.Count;
        int Named(Regex name) =>
            candidates.FirstOrDefault(
                k =>
                    name.IsMatch(table.Header[k]) && 2 * sample.Count(row => Whole(row[k]) is not null) >= sample.Count,
                -1
            );

        // An instant goes before a local time, a start before an end, and a time of day before a bare date.
        stamp = candidates
            .Where(k => Mostly(k, found => found.HasDate))
            .OrderBy(k =>
                (
                    Ending().IsMatch(table.Header[k]) != wantsEnds,
                    !sample.Exists(row => StampIn(row, k)?.Clock > TimeSpan.Zero),
                    !Mostly(k, found => found.Offset is not null) && !Utc().IsMatch(table.Header[k])
                )
            )
            .FirstOrDefault(-1);
        if (stamp < 0)
        {
            year = Named(YearName());
            month = Named(MonthName());
            day = Named(DayName());
        }

        if (stamp < 0 || !rows.Any(row => StampIn(row, stamp)?.Clock > TimeSpan.Zero))
        {
            clock = candidates
                .Where(k => Mostly(k, found => !found.HasDate))
                .OrderBy(k => Ending().IsMatch(table.Header[k]) != wantsEnds)
                .FirstOrDefault(-1);
            (count, minute) =
                clock >= 0
                    ? (-1, -1)
                    : (Named(HourName()) is >= 0 and var hours ? hours : Named(PeriodName()), Named(MinuteName()));
        }

        repeatFlag = Enumerable
            .Range(0, table.Header.Cells.Length)
            .FirstOrDefault(k => RepeatName().IsMatch(table.Header[k]), -1);
    }

    public bool HasDate => stamp >= 0 || (month >= 0 && day >= 0);

    /// <summary>Whether it has a clock time or an hour, at least.</summary>
    public bool HasTimeOfDay => clock >= 0 || count >= 0;

    /// <summary>Whether the numbers that it counts within a day are hours, and not periods of any length.</summary>
    public bool CountsHours => count >= 0 && HourName().IsMatch(table.Header[count]);

    public bool HasMinutes => minute >= 0;

    public bool SaysEnd => Ending().IsMatch(table.Header[Finest]);

    public bool SaysUtc => Columns.Any(k => Utc().IsMatch(table.Header[k]));

    /// <summary>The column to name in a message.</summary>
    public int Main =>
        stamp >= 0 ? stamp
        : day >= 0 ? day
        : Finest;

    public IEnumerable<int> Columns => new[] { stamp, year, month, day, clock, count, minute }.Where(k => k >= 0);

    private int Finest =>
        clock >= 0 ? clock
        : count >= 0 ? count
        : stamp;

    public static bool NamesTime(string header) => header.Length > 0 && TimeName().IsMatch(header);

    /// <summary>Whether a flag marks the row as the second pass through the hour that comes twice.</summary>
    public bool IsFlaggedRepeat(Row row) => row[repeatFlag].ToUpperInvariant() is "Y" or "YES" or "TRUE" or "1";

    /// <summary>Null if the row holds no time.</summary>
    public Reading? Read(Row row)
    {
        var found =
            stamp >= 0 ? StampIn(row, stamp)
            : !HasDate ? new Stamp { First = 1, Second = 1 }
            : (Whole(row[month]), Whole(row[day]), year < 0 ? 0 : Whole(row[year])) is ({ } m, { } d, { } y)
                ? new Stamp
                {
                    Year = y,
                    First = m,
                    Second = d,
                }
            : null;
        if (found is not { HasDate: true } date)
        {
            return null;
        }

        if (clock >= 0)
        {
            return Stamp.Parse(row[clock]) is { Clock: not null } time
                ? new Reading(row, date with { Clock = time.Clock, Length = time.Length }, null)
                : null;
        }

        return count < 0 ? new Reading(row, date, null)
            : (Whole(row[count]), minute < 0 ? 0 : Whole(row[minute])) is ({ } number, { } minutes)
                ? new Reading(row, date with { Clock = TimeSpan.FromMinutes(minutes) }, number)
            : null;
    }

    private static int? Whole(string cell) =>
        int.TryParse(cell, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value) ? value : null;

    private Stamp? Half(string text, string prefix) =>
        halves.TryGetValue(text, out var known) ? known : halves[text] = Stamp.Parse(prefix + text);

    /// <summary>
    /// Under a header that names a time, a number is an Excel serial, or seconds or milliseconds since 1970.
    /// </summary>
    private Stamp? StampIn(Row row, int column)
    {
        var cell = row[column];

        // Long files repeat a few dates and clock times, so each half of the usual form is parsed once.
        if (
            cell.Length is > 11 and < 30
            && cell[10] is ' ' or 'T'
            && Half(cell[..10], "") is { Year: > 0, Clock: null } date
            && Half(cell[10..], "2001-01-01") is { Clock: not null } time
        )
        {
            return date with { Clock = time.Clock, Offset = time.Offset, Length = time.Length };
        }

        if (cell.Length >= 5 && UserText.Number(cell.Replace(',', '.')) is { } number)
        {
            return !TimeName().IsMatch(table.Header[column])
                ? null
                : number switch
                {
                    >= 20_000 and < 80_000 => Stamp.Of(
                        new DateTime(1899, 12, 30).AddMinutes(Math.Round(number * 1440))
                    ),
                    >= 1e8 and < 4e12 => Stamp.Of(
                        DateTime.UnixEpoch.AddSeconds(number < 4e9 ? number : number / 1000)
                    ) with
                    {
                        Offset = TimeSpan.Zero,
                    },
                    _ => Stamp.Parse(cell),
                };
        }

        return Stamp.Parse(cell);
    }

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    [GeneratedRegex("time|date|datum|zeit|stamp|day|fecha|hour|start|^ts?$|^$", AnyCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"(?<!week)end(ing|e|time|date)?(\b|_)|\b(he|to|bis|until)\b", AnyCase)]
    private static partial Regex Ending();

    [GeneratedRegex(@"(utc|gmt)(?!\s*[-+]\s*0*[1-9])", AnyCase)]
    private static partial Regex Utc();

    [GeneratedRegex("^(year|yr|yyyy|jahr|año)$", AnyCase)]
    private static partial Regex YearName();

    [GeneratedRegex("^(month|mo|mon|monat|mes)$", AnyCase)]
    private static partial Regex MonthName();

    [GeneratedRegex("^(day|dy|dd|tag|d[ií]a)$", AnyCase)]
    private static partial Regex DayName();

    [GeneratedRegex(@"hour|stunde|heure|^hora|(^|[\s_])(hr|he|hh)$", AnyCase)]
    private static partial Regex HourName();

    [GeneratedRegex("period|interval|slot|^sp$", AnyCase)]
    private static partial Regex PeriodName();

    [GeneratedRegex("^(minute|minutes|min|mi)$", AnyCase)]
    private static partial Regex MinuteName();

    [GeneratedRegex(@"dst[\s_]*flag|repeated[\s_]*hour", AnyCase)]
    private static partial Regex RepeatName();
}

/// <summary>A row's time as written.</summary>
/// <param name="Row">The row.</param>
/// <param name="Stamp">Its date, and its clock time or the minutes beyond its hour.</param>
/// <param name="Count">Its hour or period within the day, if it gives one as a number.</param>
internal readonly record struct Reading(Row Row, Stamp Stamp, int? Count);
