using System.Text.RegularExpressions;
using MicrogridMarket.Files.Tables;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>The columns that give a row's time within its day: a clock time, or a count of hours or periods.</summary>
internal sealed partial class TimeOfDay
{
    // Two rows of a day may share a number when the clocks go back, so only this share of them must differ.
    private const double DistinctShare = 0.9;

    private readonly Dictionary<string, Stamp?> clocks = [];
    private Func<string, Stamp?>? parseClock;

    // A column that divides the hour, and what turns one of its numbers into the minutes at which the row starts.
    private int withinHour = -1;
    private Func<int, int> toMinutes = minutes => minutes;

    private TimeOfDay(int column) => Column = column;

    public int Column { get; }

    public IEnumerable<int> Columns => withinHour < 0 ? [Column] : [Column, withinHour];

    public bool IsCount => parseClock is null;

    public bool CountsHours { get; private init; }

    public bool HasMinutes => withinHour >= 0;

    /// <summary>Whether the minutes of a row were its end, and have been turned into its start.</summary>
    public bool GivesStarts { get; private set; }

    /// <summary>Whether only its numbers, and no header, say that it counts the periods.</summary>
    public bool IsAssumed { get; private init; }

    /// <summary>It is null if no column gives a time of day.</summary>
    /// <param name="names">The headers.</param>
    /// <param name="candidates">The columns that may give it.</param>
    /// <param name="sample">Some rows of data, in the file's order.</param>
    /// <param name="dateOf">Reads a row's date, if the table has dates.</param>
    /// <param name="spec">What the user said.</param>
    public static TimeOfDay? Find(
        string[] names,
        List<int> candidates,
        List<Row> sample,
        Func<Row, Stamp?>? dateOf,
        FileSource spec
    )
    {
        var top = sample.Take(TimeColumns.ShortSample).ToList();
        bool Mostly(int column, Func<string, bool> test) => 2 * top.Count(row => test(row[column])) >= top.Count;

        var clocks = candidates.Where(k => Mostly(k, cell => StampText.Parse(cell) is { HasDate: false }));
        var clock = clocks.OrderBy(k => TimeNames.SaysEnd(names[k]) != (spec.Stamps == Stamps.End)).FirstOrDefault(-1);
        if (clock >= 0)
        {
            return new TimeOfDay(clock) { parseClock = StampText.Parse };
        }

        var counts = candidates.FindAll(k => Mostly(k, cell => CountIn(cell) is not null));
        bool Counts(int column) => CountsThroughEachDay(column, sample, dateOf);
        bool CouldCount(int column) =>
            dateOf is null || sample.TrueForAll(row => !(CountIn(row[column]) > TimeSpan.MinutesPerDay));

        // A header such as "Hours of sun" names values, so of two named columns the one that counts goes first.
        var named = counts.Where(k =>
            TimeNames.IsHour(names[k]) || TimeNames.IsPeriod(names[k]) || spec.Time is not null
        );
        var digits = counts.Where(k =>
            IsClockInDigits(k, sample) && (named.Contains(k) || TimeNames.IsTime(names[k]) || dateOf is not null)
        );
        if (digits.FirstOrDefault(-1) is >= 0 and var hhmm)
        {
            return new TimeOfDay(hhmm) { parseClock = ClockInDigits };
        }

        var datesRepeat =
            dateOf is null || sample.Count == 1 || sample.Select(dateOf).Distinct().Count() < sample.Count;
        var varying = named.Where(k => sample.Count == 1 || sample.Select(row => row[k]).Distinct().Count() > 1);
        var column = varying
            .Where(k => datesRepeat && CouldCount(k))
            .OrderBy(k => (!TimeNames.IsHour(names[k]), !Counts(k)))
            .FirstOrDefault(-1);
        if (
            column >= 0
            && !Counts(column)
            && varying.Where(k => !TimeNames.IsHour(names[k])).FirstOrDefault(Counts, -1) is >= 0 and var finer
        )
        {
            column = finer;
        }

        var isAssumed = column < 0;
        column =
            isAssumed && datesRepeat
                ? counts.FirstOrDefault(k => Counts(k) || CountsHoursOfParts(k, counts, sample, dateOf), -1)
                : column;
        if (column < 0)
        {
            return null;
        }

        var others = counts.FindAll(k => k != column);
        var divides = others.Where(k =>
            dateOf is not null && !Counts(column) && DividesTheHour(k, column, sample, dateOf)
        );
        var minutes = others.Where(k =>
            TimeNames.IsMinute(names[k]) && sample.TrueForAll(row => !(CountIn(row[k]) > 60))
        );
        var within = minutes.Concat(divides).FirstOrDefault(-1);
        var countsHours =
            within >= 0
            || TimeNames.IsHour(names[column])
            || top.Exists(row => TimeNames.IsHour(CountPattern().Match(row[column]).Groups["prefix"].Value.Trim()));
        var found = new TimeOfDay(column) { CountsHours = countsHours, IsAssumed = isAssumed };
        if (within >= 0)
        {
            found.DivideHour(within, sample, isMinutes: minutes.Any());
        }

        return found;
    }

    /// <summary>Adds a row's time of day to its date. It is null if the row has none.</summary>
    public Reading? Read(Row row, int place, Stamp date)
    {
        var cell = row[Column];
        if (parseClock is not null)
        {
            var time = clocks.TryGetValue(cell, out var known) ? known : clocks[cell] = parseClock(cell);
            return time is { Clock: not null } clock
                ? new Reading(
                    place,
                    date with
                    {
                        Clock = clock.Clock,
                        Length = clock.Length,
                        Offset = clock.Offset ?? date.Offset,
                    }
                )
                : null;
        }

        var minutes =
            withinHour < 0 ? 0
            : CountIn(row[withinHour]) is { } part ? toMinutes(part)
            : (int?)null;
        return CountIn(cell) is { } count && minutes is >= 0 and < 60
            ? new Reading(
                place,
                date with
                {
                    Clock = TimeSpan.FromMinutes(minutes.Value),
                },
                (short)Math.Min(count, short.MaxValue)
            )
            : null;
    }

    /// <summary>A whole number, which may be labelled, as in "HE 07", "H3" or "2b".</summary>
    private static int? CountIn(string cell) =>
        CellText.Whole(cell)
        ?? (
            CountPattern().Match(CellText.Narrow(cell)) is { Success: true } found
                ? CellText.Whole(found.Groups["number"].Value)
                : null
        );

    /// <summary>A clock time such as 0030 or 2300.</summary>
    private static Stamp? ClockInDigits(string cell) =>
        CellText.Whole(cell) is <= 2400 and { } digits && digits % 100 < 60
            ? new Stamp { Clock = new TimeSpan(digits / 100, digits % 100, 0) }
            : null;

    private static bool IsClockInDigits(int column, List<Row> sample)
    {
        var clocks = sample.Select(row => ClockInDigits(row[column])?.Clock).Distinct().Order().ToList();
        var steps = clocks.Zip(clocks.Skip(1), (earlier, later) => later - earlier).Distinct().ToList();
        return !clocks.Contains(null)
            && steps is [{ TotalMinutes: >= 5 } step]
            && clocks[0] <= step
            && clocks[^1] >= TimeSpan.FromDays(1) - step;
    }

    /// <summary>Whether a column runs from 0 or 1 to the end of a day, and tells each day's rows apart.</summary>
    private static bool CountsThroughEachDay(int column, List<Row> sample, Func<Row, Stamp?>? dateOf)
    {
        var counts = sample.ConvertAll(row => CountIn(row[column]));
        if (dateOf is null)
        {
            // With no dates to go by, it must simply count the first day's rows, up or down.
            var step = counts.ElementAtOrDefault(1) - counts[0];
            return step is 1 or -1 && IsWholeDay([.. counts.TakeWhile((count, k) => count == counts[0] + (step * k))]);
        }

        var distinct = sample.Select((row, k) => (dateOf(row), counts[k])).Distinct().Count();
        return IsWholeDay(counts) && distinct >= DistinctShare * sample.Count;
    }

    private static bool IsWholeDay(List<int?> counts) =>
        counts.Min() is (0 or 1) and var first && DayCounts.PeriodsADay(counts.Max()!.Value - first + 1) is not null;

    /// <summary>Whether a column counts the hours, while the next one divides them.</summary>
    private static bool CountsHoursOfParts(int column, List<int> counts, List<Row> sample, Func<Row, Stamp?>? dateOf) =>
        dateOf is not null
        && counts.Contains(column + 1)
        && DividesTheHour(column + 1, column, sample, dateOf)
        && IsWholeDay(sample.ConvertAll(row => CountIn(row[column])));

    /// <summary>
    /// Whether a column numbers the parts of an hour, or gives their minutes, and so tells an hour's rows apart.
    /// </summary>
    private static bool DividesTheHour(int column, int hours, List<Row> sample, Func<Row, Stamp?> dateOf)
    {
        var parts = sample.Select(row => CountIn(row[column])).Distinct().Order().ToList();
        if (
            parts.Contains(null)
            || parts.Count < 2
            || 60 % parts.Count != 0
            || sample.Max(row => CountIn(row[hours])) > 25
        )
        {
            return false;
        }

        bool Runs(int first, int step) => parts.Index().All(part => part.Item == first + (step * part.Index));
        var length = 60 / parts.Count;
        var distinct = sample.Select(row => (dateOf(row), row[hours], row[column])).Distinct().Count();
        return (Runs(1, 1) || Runs(0, length) || Runs(length, length)) && distinct >= DistinctShare * sample.Count;
    }

    [GeneratedRegex(@"^(?<prefix>\p{L}[\p{L} _.]{0,15})?(?<number>[0-9]{1,4})\s?[\p{L}*]{0,2}$")]
    private static partial Regex CountPattern();

    private void DivideHour(int column, List<Row> sample, bool isMinutes)
    {
        withinHour = column;
        var written = sample.Select(row => CountIn(row[column])).OfType<int>().ToList();
        var parts = written.Distinct().Order().ToList();
        var length = 60 / parts.Count;
        var numbersParts = !isMinutes && parts[0] == 1;

        // The minutes are ends if they run to 60, or if an hour's last row has minute 0.
        var endsOnZero =
            parts.Count > 1
            && written[0] == length
            && sample.Take(parts.Count).DistinctBy(row => row[Column]).Count() == 1
            && written[parts.Count - 1] == 0;
        GivesStarts = numbersParts || parts[^1] == 60 || endsOnZero;
        toMinutes =
            numbersParts ? part => (part - 1) * length
            : GivesStarts ? end => (end == 0 ? 60 : end) - length
            : minutes => minutes;
    }
}
