using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// A year of weather or load that stands for any year. It is in standard time, and has no 29 February.
/// </summary>
internal static class TypicalYear
{
    /// <summary>
    /// A year with no 29 February, in which a typical year is read, and shown if there is no scenario.
    /// </summary>
    public const int PlainYear = 2001;

    public const int Hours = 8760;

    // A zone's standard offset is taken at this instant.
    private static readonly Instant Recent = Instant.FromUtc(2025, 1, 1, 0, 0);

    public static DateTimeZone StandardTime(DateTimeZone zone) =>
        DateTimeZone.ForOffset(zone.GetZoneInterval(Recent).StandardOffset);

    /// <summary>Whether each month comes from one year, but the months do not follow one another in time.</summary>
    public static bool HasMonthsOfDifferentYears(List<Reading> readings, bool dayFirst)
    {
        // A month's last interval may be stamped with the next month's first midnight.
        bool IsMonthsEdge(Stamp stamp) => stamp.Clock == TimeSpan.Zero && stamp.Date(dayFirst)?.Day == 1;
        var months = readings
            .Where(reading => reading.HasCount || !IsMonthsEdge(reading.Stamp))
            .Select(reading => (reading.Stamp.Year, Month: reading.Stamp.Month(dayFirst)))
            .Distinct()
            .ToList();
        if (
            months.Count < 2
            || months.DistinctBy(each => each.Month).Count() < months.Count
            || months.Exists(each => each.Month > 12)
        )
        {
            return false;
        }

        var calendar = months.OrderBy(each => each.Month).ToList();
        var neighbours = calendar
            .Zip(calendar.Skip(1))
            .Where(pair => pair.Second.Month == pair.First.Month + 1)
            .ToList();
        var span =
            months.Max(each => (12 * each.Year) + each.Month) - months.Min(each => (12 * each.Year) + each.Month);
        var couldBeOneStretch = span < 12 && (span == months.Count - 1 || !calendar.SequenceEqual(months));
        return !couldBeOneStretch && neighbours.Exists(pair => pair.First.Year != pair.Second.Year);
    }

    /// <summary>Lays it over the scenario's years. 29 February repeats the 28th.</summary>
    public static TimedRows Repeat(TimedRows year, Timeline? timeline)
    {
        if (timeline is null)
        {
            return year;
        }

        var intervals = new List<TimedRow>();
        var firstYear = timeline.Starts[0].AddDays(-1).Year;
        var lastYear = timeline.Starts[^1].AddDays(1).Year;
        for (var target = firstYear; target <= lastYear; target++)
        {
            foreach (var row in year.Intervals)
            {
                var local = row.Start.InZone(year.Zone).LocalDateTime;
                var start = local.PlusYears(target - local.Year).InZoneLeniently(year.Zone).ToInstant();
                intervals.Add(row.MovedTo(start));
                if (local is { Month: 2, Day: 28 } && DateTime.IsLeapYear(target))
                {
                    intervals.Add(row.MovedTo(start + Duration.FromDays(1)));
                }
            }
        }

        return year with
        {
            Intervals = [.. intervals.OrderBy(row => row.Start)],
        };
    }
}
