using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// Turns times as written into instants, under one reading of their dates, through both clock changes.
/// </summary>
/// <param name="table">For messages.</param>
/// <param name="columns">Where the times came from.</param>
/// <param name="zone">The zone of times without an offset.</param>
/// <param name="stamps">What the user said of them, if anything.</param>
internal sealed class LocalTimes(Table table, TimeColumns columns, DateTimeZone zone, Stamps? stamps)
{
    private static readonly int[] PeriodsInADay = [24, 48, 96, 144, 288, 1440];

    /// <param name="readings">In the file's order.</param>
    /// <param name="dayFirst">How to read dates whose order is open.</param>
    public TimedRows Resolve(IReadOnlyList<Reading> readings, bool dayFirst)
    {
        var dates = readings.Select(reading => DateOf(reading, dayFirst)).ToArray();
        if (readings[0].Count is not null)
        {
            return FromCounts(readings, dates);
        }

        var times = readings
            .Select(
                (reading, k) =>
                    new Written(
                        dates[k].AtMidnight().PlusTicks(reading.Stamp.Clock?.Ticks ?? 0),
                        reading.Stamp.Offset,
                        reading
                    )
            )
            .ToArray();
        var step = ShortestStep(times);

        // A day that ends at 24:00, and never starts at 00:00, is labelled by its ends.
        var runsTo24 =
            readings.Any(reading => reading.Stamp.Clock == TimeSpan.FromDays(1))
            && readings.All(reading => reading.Stamp.Clock != TimeSpan.Zero);
        if (
            readings[0].Stamp.Length is not null
            || (stamps ?? (columns.SaysEnd || runsTo24 ? Stamps.End : Stamps.Start)) == Stamps.Start
        )
        {
            return Map(times, step, Duration.Zero);
        }

        // "Hour ending 02:00" names the hour from 01:00, even where the clocks then change; other files give true ends.
        try
        {
            return Map(
                Array.ConvertAll(times, time => time with { Local = time.Local.PlusTicks(-step.BclCompatibleTicks) }),
                step,
                Duration.Zero
            );
        }
        catch (InputException) when (readings[0].Stamp.Offset is null)
        {
            return Map(times, step, step);
        }
    }

    private static Duration ShortestStep(Written[] times)
    {
        var sorted = times
            .Select(time => time.Local.ToDateTimeUnspecified() - (time.Offset ?? TimeSpan.Zero))
            .Order()
            .ToArray();
        var steps = sorted.Zip(sorted.Skip(1), (a, b) => b - a).Where(step => step > TimeSpan.Zero);
        return Duration.FromTimeSpan(
            steps
                .DefaultIfEmpty(
                    times[0].Reading.Stamp is { Clock: null }
                        ? TimeSpan.FromDays(1)
                        : times[0].Reading.Stamp.Length ?? TimeSpan.FromHours(1)
                )
                .Min()
        );
    }

    private LocalDate DateOf(in Reading reading, bool dayFirst)
    {
        var (year, month, day) =
            reading.Stamp is var stamp && stamp.IsOrderOpen && dayFirst
                ? (stamp.Year, stamp.Second, stamp.First)
                : (stamp.Year, stamp.First, stamp.Second);
        return
            year is >= 1800 and <= 9000
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new LocalDate(year, month, day)
            : throw Refuse(reading.Row, "there is no such date");
    }

    /// <summary>Hours from 0 are starts; hours and periods from 1 count the day's intervals.</summary>
    private TimedRows FromCounts(IReadOnlyList<Reading> readings, LocalDate[] dates)
    {
        var least = readings.Min(reading => reading.Count!.Value);
        var most = readings.Max(reading => reading.Count!.Value);
        var fromOne = stamps is { } told && columns.CountsHours ? told == Stamps.End : least > 0;
        if (
            stamps is null
            && columns.CountsHours
            && least > 0
            && most < 24
            && !columns.SaysEnd
            && dates.Distinct().Count() == 1
            && most < HoursIn(dates[0])
        )
        {
            throw Refuse(
                readings[0].Row,
                $"the hours run from {least} to {most}, so they could be starts or ends; say which with stamps"
            );
        }

        var count = most + (fromOne ? 0 : 1);
        var perDay =
            columns.CountsHours && count <= 25
                ? 24
                : Array.Find(PeriodsInADay, usual => 24 * count >= 23 * usual && 24 * count <= 25 * usual);
        if (perDay == 0 || (fromOne && least == 0))
        {
            throw Refuse(
                readings[0].Row,
                $"the periods run from {least} to {most}, which is no whole day; "
                    + "give the file times, or the series a start and step_minutes"
            );
        }

        // A day with as many numbers as it has intervals counts them as they pass; any other counts by the clock.
        var step = Duration.FromDays(1) / perDay;
        var last = dates
            .Zip(readings)
            .AggregateBy(each => each.First, 0, (high, each) => Math.Max(high, each.Second.Count!.Value))
            .ToDictionary();
        var times = readings
            .Select(
                (reading, k) =>
                {
                    var elapsed =
                        (step * (reading.Count!.Value - (fromOne ? 1 : 0)))
                        + Duration.FromTimeSpan(
                            reading.Stamp.Clock!.Value.Ticks % TimeSpan.TicksPerHour == 0
                                ? TimeSpan.Zero
                                : reading.Stamp.Clock.Value
                        );
                    if (Math.Abs(last[dates[k]] + (fromOne ? 0 : 1) - (HoursIn(dates[k]) * perDay / 24)) > 0.1)
                    {
                        return new Written(dates[k].AtMidnight().PlusTicks(elapsed.BclCompatibleTicks), null, reading);
                    }

                    var instant = zone.AtStartOfDay(dates[k]) + elapsed;
                    return new Written(instant.LocalDateTime, instant.Offset.ToTimeSpan(), reading);
                }
            )
            .ToArray();
        return Map(
            times,
            columns.HasMinutes
                ? Duration.Min(step, ShortestStep(Array.ConvertAll(times, time => time with { Offset = null })))
                : step,
            Duration.Zero
        );
    }

    private double HoursIn(LocalDate date) =>
        (zone.AtStartOfDay(date.PlusDays(1)) - zone.AtStartOfDay(date)).TotalHours;

    /// <summary>
    /// An hour that comes twice is told apart by a flag, or else by the rows' order, oldest or newest first.
    /// </summary>
    private TimedRows Map(Written[] times, Duration step, Duration lead)
    {
        var isFalling =
            times.Zip(times.Skip(1)).Sum(pair => Math.Sign(pair.Second.Local.CompareTo(pair.First.Local))) < 0;
        var rows = new List<TimedRow>(times.Length);
        var skipped = new List<Row>();
        var seen = new HashSet<LocalDateTime>();
        var flagged = times
            .Where(time => time.Offset is null && columns.IsFlaggedRepeat(time.Reading.Row))
            .CountBy(time => time.Local)
            .Where(each => each.Value == 1)
            .Select(each => each.Key)
            .ToHashSet();
        Row? byOrder = null;
        foreach (var (local, offset, reading) in isFalling ? Enumerable.Reverse(times) : times)
        {
            var mapping = offset is null ? zone.MapLocal(local) : null;
            if (mapping?.Count == 0)
            {
                skipped.Add(reading.Row);
                continue;
            }

            var isSecond =
                mapping?.Count == 2
                && (flagged.Contains(local) ? columns.IsFlaggedRepeat(reading.Row) : !seen.Add(local));
            byOrder ??= isSecond && !flagged.Contains(local) ? reading.Row : null;
            var start =
                (
                    mapping is null
                        ? local.WithOffset(Offset.FromTimeSpan(offset!.Value)).ToInstant()
                        : (isSecond ? mapping.Last() : mapping.First()).ToInstant()
                ) - lead;
            var end =
                reading.Stamp.Length is { } length ? start + Duration.FromTimeSpan(length)
                : step == Duration.FromDays(1) && mapping is not null
                    ? local.PlusDays(1).InZoneLeniently(zone).ToInstant() - lead
                : start + step;
            rows.Add(new TimedRow(start, end, reading.Row));
        }

        var sorted = rows.OrderBy(row => row.Start).ToArray();
        for (var k = 1; k < sorted.Length; k++)
        {
            sorted[k - 1] =
                sorted[k].Start > sorted[k - 1].Start
                    ? sorted[k - 1] with
                    {
                        End = Instant.Min(sorted[k - 1].End, sorted[k].Start),
                    }
                    : throw Refuse(
                        sorted[k].Row,
                        $"line {sorted[k - 1].Row.Line} has the same time; if the file holds several "
                            + "series, choose one with where, and if the clocks change here, give its zone"
                    );
        }

        return byOrder is not null && !rows.Select(row => row.Start).SequenceEqual(sorted.Select(row => row.Start))
                ? throw Refuse(
                    byOrder,
                    "this time comes twice as the clocks go back, "
                        + "and the rows are in no order that tells the two apart; sort the file by time"
                )
            : sorted.Length > 0 ? new TimedRows(sorted, step, zone, [.. skipped])
            : throw Refuse(skipped[0], $"the clocks skip this time in {zone.Id}");
    }

    private InputException Refuse(Row row, string rule) => new($"{table.Describe(row, columns.Main)}: {rule}");

    private readonly record struct Written(LocalDateTime Local, TimeSpan? Offset, Reading Reading);
}
