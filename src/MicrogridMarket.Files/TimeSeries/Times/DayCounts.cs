using System.Globalization;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// Turns the numbers of a day's hours or periods into clock times. From 0 they are starts, and from 1 they count.
/// </summary>
internal sealed class DayCounts(DatedRows rows, DateTimeZone zone, FileSource spec, Action<string> note)
{
    private const int HoursADay = 24;
    private static readonly int[] UsualPeriods = [24, 48, 96, 144, 288, 1440];

    private readonly Dictionary<DateTime, double> dayLengths = [];

    /// <summary>The periods in a normal day, if a day of 23 to 25 hours can have this many; or null.</summary>
    public static int? PeriodsADay(int count) =>
        UsualPeriods
            .Where(usual => count == usual || HoursADay * Math.Abs(count - usual) == usual)
            .Select(usual => (int?)usual)
            .FirstOrDefault();

    /// <summary>Each row's start as written, and the length of the shortest period.</summary>
    public (WrittenTime[] Starts, Duration Step) Resolve(Func<Reading, DateTime> dateOf)
    {
        var readings = rows.Readings;
        var lastOfDay = readings
            .AggregateBy(dateOf, 0, (last, reading) => Math.Max(last, reading.Count))
            .ToDictionary();
        var first = FirstNumber(lastOfDay);
        var perDay = PeriodsInTheDays(lastOfDay, first);
        var starts = new WrittenTime[readings.Count];
        foreach (var (k, reading) in readings.Index())
        {
            var date = dateOf(reading);
            var step = TimeSpan.FromDays(1) / perDay[date];
            var elapsed = (step * (reading.Count - first)) + reading.Stamp.Clock!.Value;
            var length = rows.Style.HasMinutes ? (TimeSpan?)null : step;

            // A day with as many numbers as it has periods counts them as they pass. Any other counts by the clock.
            var hours = HoursIn(date);
            var countsAsTheyPass =
                hours != HoursADay && (lastOfDay[date] - first + 1) * HoursADay == hours * perDay[date];
            var start = countsAsTheyPass
                ? zone.AtStartOfDay(LocalDate.FromDateTime(date)) + Duration.FromTimeSpan(elapsed)
                : (ZonedDateTime?)null;
            starts[k] = new WrittenTime(
                start?.ToDateTimeUnspecified() ?? date + elapsed,
                start?.Offset.ToTimeSpan(),
                length
            );
        }

        return (starts, Duration.FromDays(1) / perDay.Values.Max());
    }

    private double HoursIn(DateTime date)
    {
        if (!dayLengths.TryGetValue(date, out var hours))
        {
            var day = LocalDate.FromDateTime(date);
            dayLengths[date] = hours = (zone.AtStartOfDay(day.PlusDays(1)) - zone.AtStartOfDay(day)).TotalHours;
        }

        return hours;
    }

    /// <summary>The number of a day's first period: 0 or 1.</summary>
    private int FirstNumber(Dictionary<DateTime, int> lastOfDay)
    {
        var min = rows.Readings.Min(reading => reading.Count);
        var max = lastOfDay.Values.Max();
        if (!rows.Style.CountsHours || min == 0)
        {
            return min == 0 ? 0 : 1;
        }

        var endsADay = lastOfDay.Any(day => day.Value >= Math.Min(HoursADay, HoursIn(day.Key)));
        if (spec.Stamps is null && !rows.Style.SaysEnd && !endsADay)
        {
            var doubt = $"the hours run from {min} to {max}, so they could be starts or ends";
            if (lastOfDay.Count == 1)
            {
                throw rows.Refuse(rows.Readings[0].Row, $"{doubt}; say which with stamps");
            }

            note($"{rows.Column.Name}: {doubt}. They are read as ends; give stamps: start to say otherwise.");
        }

        // Hours 1 to 24 are starts only if the user says so.
        return spec.Stamps is Stamps.Start && !rows.Style.GivesStarts ? 0 : 1;
    }

    private Dictionary<DateTime, int> PeriodsInTheDays(Dictionary<DateTime, int> lastOfDay, int first)
    {
        var count = lastOfDay.Values.Max() - first + 1;
        var finest =
            rows.Style.CountsHours && count <= HoursADay + 1 ? HoursADay
            : spec.StepMinutes is { } minutes && TimeSpan.MinutesPerDay % minutes == 0
                ? (int)TimeSpan.MinutesPerDay / minutes
            : PeriodsADay(count);
        var runsOn =
            lastOfDay.Count > 1
            && rows.Readings.DistinctBy(reading => reading.Count).Count() == rows.Readings.Count
            && rows.Readings.Count >= count;
        if (finest is not { } periods || runsOn || HoursADay * count > (HoursADay + 1) * periods)
        {
            var advice =
                finest is null && count < UsualPeriods[^1] && !runsOn
                    ? "give their length with step_minutes"
                    : "give the series a start and step_minutes";
            throw rows.Refuse(
                rows.Readings[0].Row,
                $"the periods run from {first} to {lastOfDay.Values.Max()}, which is no whole day; {advice}"
            );
        }

        // A market may change to shorter periods from one day on. Its earlier days are then whole, but have fewer.
        var days = lastOfDay.Keys.Order().ToList();
        bool IsWholeAndCoarser(DateTime day) =>
            PeriodsADay(lastOfDay[day] - first + 1) is { } own
            && own < periods
            && (lastOfDay[day] - first + 1) * HoursADay == own * HoursIn(day);
        var coarse = spec.StepMinutes is null ? days.TakeWhile(IsWholeAndCoarser).ToHashSet() : [];
        if (coarse.Count > 0)
        {
            var firstFine = days[coarse.Count].ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
            note(
                $"{rows.Column.Name}: the days before {firstFine} have fewer periods, and are read as whole "
                    + "days of longer ones."
            );
        }

        return days.ToDictionary(
            day => day,
            day => coarse.Contains(day) ? PeriodsADay(lastOfDay[day] - first + 1)!.Value : periods
        );
    }
}
