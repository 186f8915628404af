using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// Turns times as written into intervals, under one reading of their dates, through both clock changes.
/// </summary>
/// <param name="rows">The times.</param>
/// <param name="zone">The zone of times without an offset.</param>
/// <param name="spec">What the user said.</param>
/// <param name="note">Takes what was assumed.</param>
internal sealed class LocalTimes(DatedRows rows, DateTimeZone zone, FileSource spec, Action<string> note)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly List<Reading> readings = rows.Readings;

    /// <param name="dayFirst">How to read dates whose order is open.</param>
    public TimedRows Resolve(bool dayFirst)
    {
        DateTime DateOf(Reading reading) =>
            reading.Stamp.Date(dayFirst) ?? throw rows.Refuse(reading.Row, "there is no such date");

        if (readings[0].HasCount)
        {
            var (starts, length) = new DayCounts(rows, zone, spec, note).Resolve(DateOf);
            var period = rows.Style.HasMinutes ? Duration.Min(length, ShortestStep(starts)) : length;

            // Hours that count from 0 are clock times, and may name the end of their interval like any others.
            var isClock =
                rows.Style.CountsHours && !rows.Style.GivesStarts && readings.Exists(reading => reading.Count == 0);
            var marks =
                isClock ? spec.Stamps ?? (rows.Style.SaysEnd ? Stamps.End : Stamps.Start)
                : spec.Stamps == Stamps.Middle && rows.Style.HasMinutes && !rows.Style.GivesStarts ? Stamps.Middle
                : Stamps.Start;
            return Place(starts, period, marks);
        }

        var times = new WrittenTime[readings.Count];
        foreach (var (k, reading) in readings.Index())
        {
            var stamp = reading.Stamp;
            times[k] = new WrittenTime(DateOf(reading) + (stamp.Clock ?? TimeSpan.Zero), stamp.Offset, stamp.Length);
        }

        var step = ShortestStep(times);
        return Place(
            times,
            step,
            readings[0].Stamp.Length is null ? spec.Stamps ?? WhatTheTimesMark(times, step) : Stamps.Start
        );
    }

    private Stamps WhatTheTimesMark(WrittenTime[] times, Duration step)
    {
        // A day that ends at 24:00, and never starts at 00:00, is labelled by its ends.
        var runsTo24 =
            readings.Exists(reading => reading.Stamp.Clock == Day)
            && readings.TrueForAll(reading => reading.Stamp.Clock != TimeSpan.Zero);
        if (rows.Style.SaysEnd || runsTo24)
        {
            return Stamps.End;
        }

        // So, most likely, are whole days that begin one step after midnight, and end at midnight.
        var first = times.Min(time => time.Local);
        var last = times.Max(time => time.Local);
        var length = step.ToTimeSpan();
        if (length >= Day || first.TimeOfDay != length || last.TimeOfDay != TimeSpan.Zero)
        {
            return Stamps.Start;
        }

        // Days of another zone look the same in hourly times that are in UTC, or that have an offset.
        var couldBeShifted = length >= TimeSpan.FromHours(1) && (rows.Style.SaysUtc || times[0].Offset is not null);
        note(
            $"{rows.Column.Name}: its times run from one step after midnight to midnight. They are read as the "
                + (
                    couldBeShifted
                        ? "starts of their intervals; if they are ends, give stamps: end."
                        : "ends of their intervals; if they are starts, give stamps: start."
                )
        );
        return couldBeShifted ? Stamps.Start : Stamps.End;
    }

    private TimedRows Place(WrittenTime[] times, Duration step, Stamps marks)
    {
        if (marks != Stamps.End)
        {
            return Map(times, step, shiftOnClock: marks == Stamps.Middle ? step / 2 : Duration.Zero, Duration.Zero);
        }

        // "Hour ending 02:00" names the hour from 01:00, even where the clocks then change. Other files give true ends.
        try
        {
            var byName = Map(times, step, shiftOnClock: step, Duration.Zero);
            var isClean = times[0].Offset is not null || (byName.Skipped.Length == 0 && !byName.HasGaps);
            return isClean || TryTrueEnds(times, step) is not { Skipped: [], HasGaps: false } trueEnds
                ? byName
                : trueEnds;
        }
        catch (InputException) when (times[0].Offset is null)
        {
            return Map(times, step, Duration.Zero, shiftInTime: step);
        }
    }

    private TimedRows? TryTrueEnds(WrittenTime[] times, Duration step)
    {
        try
        {
            return Map(times, step, Duration.Zero, shiftInTime: step);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private Duration ShortestStep(WrittenTime[] times)
    {
        // Counted hours have an offset only on the days when the clocks change, so theirs is left out.
        var ticks = Array.ConvertAll(times, time =>
            (time.Local - (readings[0].HasCount ? TimeSpan.Zero : time.Offset ?? TimeSpan.Zero)).Ticks
        );
        Array.Sort(ticks);
        var alone = readings[0].Stamp.Clock is null ? Day : times[0].Length ?? TimeSpan.FromHours(1);
        var steps = ticks.Zip(ticks.Skip(1), (earlier, later) => later - earlier).Where(step => step > 0);
        return Duration.FromTicks(steps.DefaultIfEmpty(alone.Ticks).Min());
    }

    /// <param name="times">One for each reading.</param>
    /// <param name="step">The length of an interval that gives none of its own.</param>
    /// <param name="shiftOnClock">How far before each time its interval starts, counted on the clock.</param>
    /// <param name="shiftInTime">The same, counted in time that passes.</param>
    private TimedRows Map(WrittenTime[] times, Duration step, Duration shiftOnClock, Duration shiftInTime)
    {
        var intervals = new List<TimedRow>(times.Length);
        var skipped = new List<int>();
        for (var first = 0; first < times.Length; )
        {
            // Each table has its own order of rows.
            var part = rows.Column.PartOf(readings[first].Row);
            var end = readings.FindIndex(first, reading => rows.Column.PartOf(reading.Row) != part) is >= 0 and var next
                ? next
                : times.Length;
            MapTable(times, first, end, step, shiftOnClock, shiftInTime, intervals, skipped);
            first = end;
        }

        return intervals.Count > 0
            ? new TimedRows(Overlaps.SortAndCheck(intervals, rows), step, zone, [.. skipped])
            : throw rows.Refuse(skipped[0], $"the clocks skip this time in {zone.Id}");
    }

    /// <summary>
    /// An hour that comes twice is told apart by a flag, or else by the rows' order, oldest or newest first.
    /// </summary>
    private void MapTable(
        WrittenTime[] times,
        int first,
        int end,
        Duration step,
        Duration shiftOnClock,
        Duration shiftInTime,
        List<TimedRow> intervals,
        List<int> skipped
    )
    {
        var places = Enumerable.Range(first, end - first);
        var isFalling = places.Skip(1).Sum(k => Math.Sign(times[k].Local.CompareTo(times[k - 1].Local))) < 0;
        var flagged = places
            .Where(k => readings[k].IsRepeat)
            .CountBy(k => times[k].Local)
            .Where(each => each.Value == 1)
            .Select(each => each.Key)
            .ToHashSet();
        var seen = new HashSet<DateTime>();
        int? toldByOrder = null;
        var isInOrder = true;
        var previous = Instant.MinValue;
        for (var n = 0; n < end - first; n++)
        {
            var k = isFalling ? end - 1 - n : first + n;
            var time = times[k];
            var local = LocalDateTime.FromDateTime(time.Local - shiftOnClock.ToTimeSpan());
            var mapping = time.Offset is null ? zone.MapLocal(local) : null;
            if (mapping?.Count == 0)
            {
                skipped.Add(readings[k].Row);
                continue;
            }

            var hasFlag = flagged.Contains(time.Local);
            var isSecond = mapping?.Count == 2 && (hasFlag ? readings[k].IsRepeat : !seen.Add(time.Local));
            toldByOrder ??= isSecond && !hasFlag ? readings[k].Row : null;
            var instant = mapping is null
                ? local.WithOffset(Offset.FromTimeSpan(time.Offset!.Value)).ToInstant()
                : (isSecond ? mapping.Last() : mapping.First()).ToInstant();
            var start = instant - shiftInTime;
            var finish =
                time.Length is { } length ? start + Duration.FromTimeSpan(length)
                : step == Duration.FromDays(1) && mapping is not null
                    ? local.PlusDays(1).InZoneLeniently(zone).ToInstant() - shiftInTime
                : start + step;
            intervals.Add(new TimedRow(start, finish, readings[k].Row));
            isInOrder &= start >= previous;
            previous = start;
        }

        if (toldByOrder is { } row && !isInOrder)
        {
            // Two series in one table look like this too, and that is the likelier fault.
            Overlaps.SortAndCheck(intervals, rows);
            throw rows.Refuse(
                row,
                "this time comes twice as the clocks go back, and the rows are in no order that tells the "
                    + "two apart; sort the file by time"
            );
        }
    }
}
