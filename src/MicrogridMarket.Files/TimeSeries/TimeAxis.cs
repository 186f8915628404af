using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// Gives a table's rows their times. What the file leaves open is settled by the whole column, then by the scenario, or
/// else refused.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="spec">What the user said of it.</param>
/// <param name="timeline">The scenario's periods, if there is a scenario.</param>
/// <param name="note">Takes what the user should know.</param>
internal sealed class TimeAxis(Table table, FileSource spec, Timeline? timeline, Action<string> note)
{
    // A year with no 29 February, to show a typical year in when there is no scenario.
    private const int PlainYear = 2001;

    /// <summary>Returns null for rows that have no times, where there is no scenario to lend them any.</summary>
    public TimedRows? Read(IReadOnlyList<Row> rows, int valueColumn)
    {
        var candidates = spec.Time?.Select(table.Require)
            ?? Enumerable.Range(0, table.Header.Cells.Length).Where(k => k != valueColumn);
        var columns = new TimeColumns(table, rows, [.. candidates], spec.Stamps == Stamps.End);
        if (spec.Start is not null || !columns.HasDate)
        {
            return spec.Time is not null && spec.Start is null
                ? throw new InputException($"{table.Path}:{rows[0].Line}: the columns given as time hold no date")
                : WithoutDates(ValueRows(rows, valueColumn, columns), columns, valueColumn);
        }

        var readings = TimedPart(rows, columns, valueColumn);
        var isTypical = spec.TypicalYear || readings.TrueForAll(reading => reading.Stamp.Year == 0);
        var (zone, isAssumed) = ZoneOf(readings, columns);
        if (
            isTypical
            && readings.RemoveAll(reading => reading.Stamp is { First: 2, Second: 29 } or { First: 29, Second: 2 }) > 0
        )
        {
            note($"{table.Path}: a typical year has no 29 February, so the rows with that date are passed over.");
        }

        return isTypical
            ? Repeated(
                Settle(
                    readings.ConvertAll(each => each with { Stamp = each.Stamp with { Year = PlainYear } }),
                    columns,
                    StandardTime(zone),
                    useScenario: false
                )
            )
            : Settle(readings, columns, zone, useScenario: true) with
            {
                IsZoneAssumed = isAssumed,
            };
    }

    /// <summary>
    /// The rows that hold a value, or stand for one: without units above, or totals and footers below.
    /// </summary>
    public static List<Row> ValueRows(IReadOnlyList<Row> rows, int column) =>
        [
            .. rows.SkipWhile(row => !NumberStyle.LooksNumeric(row[column]) && !NumberStyle.IsBlank(row[column]))
                .Reverse()
                .SkipWhile(row => !NumberStyle.LooksNumeric(row[column]))
                .Reverse(),
        ];

    private static DateTimeZone StandardTime(DateTimeZone zone) =>
        DateTimeZone.ForOffset(zone.GetZoneInterval(Instant.FromUtc(2025, 1, 1, 0, 0)).StandardOffset);

    private List<Row> ValueRows(IReadOnlyList<Row> rows, int column, TimeColumns columns)
    {
        var kept = ValueRows(rows, column);
        if (kept.Count == 0)
        {
            throw new InputException(
                $"{table.Path}: the column {UserText.Quoted(table.Header[column])} holds no numbers"
            );
        }

        // Times in a form that is not understood must not be passed over, as if the file had none.
        var strange = Enumerable
            .Range(0, kept[0].Cells.Length)
            .FirstOrDefault(
                k =>
                    k != column
                    && !columns.Columns.Contains(k)
                    && kept[0][k].Count(char.IsAsciiDigit) >= 5
                    && (!NumberStyle.LooksNumeric(kept[0][k]) || TimeColumns.NamesTime(table.Header[k])),
                -1
            );
        return strange >= 0 && spec.Start is null
            ? throw new InputException(
                $"{table.Describe(kept[0], strange)}: this is no time that can be read; "
                    + "write it as 2025-07-01 13:00, or give the series a start and step_minutes"
            )
            : kept;
    }

    /// <summary>
    /// Rows with no time and no value, such as units and footers, are passed over. So is a last row of totals with no
    /// label.
    /// </summary>
    private List<Reading> TimedPart(IReadOnlyList<Row> rows, TimeColumns columns, int valueColumn)
    {
        var readings = new List<Reading>(rows.Count);
        foreach (var row in rows)
        {
            if (columns.Read(row) is { } reading)
            {
                table.RequireAligned(row);
                readings.Add(reading);
            }
            else if (
                NumberStyle.LooksNumeric(row[valueColumn])
                && (row != rows[^1] || row[columns.Main].Any(char.IsAsciiDigit))
            )
            {
                throw new InputException(
                    $"{table.Describe(row, columns.Main)}: the row has a value, but no time that can be read"
                );
            }
        }

        return readings.Count > 0
            ? readings
            : throw new InputException($"{table.Describe(rows[0], columns.Main)}: no row has a time that can be read");
    }

    private (DateTimeZone Zone, bool IsAssumed) ZoneOf(List<Reading> readings, TimeColumns columns)
    {
        var given = spec.Zone is null ? null : DateTimeZoneProviders.Tzdb[spec.Zone];
        if (readings.TrueForAll(reading => reading.Stamp.Offset is not null && reading.Count is null))
        {
            return (
                given ?? timeline?.Zone ?? DateTimeZone.ForOffset(Offset.FromTimeSpan(readings[0].Stamp.Offset!.Value)),
                false
            );
        }

        if (((columns.SaysUtc ? DateTimeZone.Utc : null) ?? given ?? timeline?.Zone) is { } known)
        {
            return (known, false);
        }

        var scenarios = timeline is null
            ? throw new InputException(
                $"{table.Describe(readings[0].Row, columns.Main)}: "
                    + "the time has no offset, so give its zone, such as UTC or Europe/Berlin"
            )
            : DateTimeZone.ForOffset(Offset.FromTimeSpan(timeline.Starts[0].Offset));
        note(
            $"{table.Path}: its times have no offset, so they are read as "
                + $"{scenarios.Id}, like time.start; give a zone to say otherwise."
        );
        return (scenarios, true);
    }

    private TimedRows Settle(List<Reading> readings, TimeColumns columns, DateTimeZone zone, bool useScenario)
    {
        var times = new LocalTimes(table, columns, zone, spec.Stamps);
        var open = readings.FindAll(reading =>
            reading.Stamp.IsOrderOpen && reading.Stamp.First != reading.Stamp.Second
        );
        if (
            spec.DateOrder is not null
            || open.Count == 0
            || open.Exists(reading => Math.Max(reading.Stamp.First, reading.Stamp.Second) > 12)
        )
        {
            return times.Resolve(
                readings,
                spec.DateOrder is { } order
                    ? order == DateOrder.DayFirst
                    : open.Exists(reading => reading.Stamp.First > 12)
            );
        }

        var possible = new List<TimedRows>();
        var failure = (InputException?)null;
        foreach (var dayFirst in (bool[])[false, true])
        {
            try
            {
                possible.Add(times.Resolve(readings, dayFirst));
            }
            catch (InputException error)
            {
                failure ??= error;
            }
        }

        foreach (
            var fits in (Predicate<TimedRows>[])
                [
                    rows => !rows.HasGaps,
                    rows => rows.Skipped.Length > 0,
                    rows => useScenario && timeline is not null && rows.Covers(timeline.Starts[0]),
                ]
        )
        {
            possible = possible.FindAll(fits) is [_] fitting ? fitting : possible;
        }

        return possible is [var only]
            ? only
            : throw (
                possible.Count == 0
                    ? failure!
                    : new InputException(
                        $"{table.Describe(open[0].Row, columns.Main)}: the day or the month "
                            + "could come first; say which with date_order: day_first or month_first"
                    )
            );
    }

    /// <summary>Lays a typical year over the scenario's years. 29 February repeats the 28th.</summary>
    private TimedRows Repeated(TimedRows year)
    {
        note($"{table.Path}: this is read as a typical year, in standard time ({year.Zone.Id}).");
        var years = timeline is null
            ? [PlainYear]
            : Enumerable.Range(
                timeline.Starts[0].AddDays(-1).Year,
                timeline.Starts[^1].AddDays(1).Year - timeline.Starts[0].AddDays(-1).Year + 1
            );
        IEnumerable<TimedRow> In(int target, TimedRow row)
        {
            var local = row.Start.InZone(year.Zone).LocalDateTime;
            var start = local.PlusYears(target - local.Year).InZoneLeniently(year.Zone).ToInstant();
            return Enumerable
                .Range(0, local is { Month: 2, Day: 28 } && DateTime.IsLeapYear(target) ? 2 : 1)
                .Select(days => new TimedRow(
                    start + Duration.FromDays(days),
                    start + Duration.FromDays(days) + (row.End - row.Start),
                    row.Row
                ));
        }

        return year with
        {
            Intervals =
            [
                .. years
                    .SelectMany(target => year.Intervals.SelectMany(row => In(target, row)))
                    .OrderBy(row => row.Start),
            ],
        };
    }

    /// <summary>With no dates, the rows are one for each period, one day that repeats, or a typical year.</summary>
    private TimedRows? WithoutDates(List<Row> rows, TimeColumns columns, int valueColumn)
    {
        rows.ForEach(row => table.RequireAligned(row));
        if (
            rows.ConvertAll(row => columns.Read(row)?.Count) is var numbers
            && !numbers.Contains(null)
            && numbers.Distinct().Count() == rows.Count
        )
        {
            // Hours or periods that are numbered give the order, and show a gap.
            rows = [.. rows.Zip(numbers).OrderBy(each => each.Second).Select(each => each.First)];
            if (
                numbers.Order().Zip(numbers.Order().Skip(1)).FirstOrDefault(pair => pair.Second != pair.First + 1) is
                (int before, _)
            )
            {
                throw new InputException($"{table.Path}: {table.Header[columns.Main]} has a gap after {before}");
            }
        }

        var zone = spec.Zone is not null
            ? DateTimeZoneProviders.Tzdb[spec.Zone]
            : timeline?.Zone
                ?? DateTimeZone.ForOffset(
                    Offset.FromTimeSpan((spec.Start ?? timeline?.Starts[0])?.Offset ?? TimeSpan.Zero)
                );
        TimedRows From(Instant start, Duration step, IEnumerable<Row> values, DateTimeZone shownIn) =>
            new(
                [.. values.Select((row, k) => new TimedRow(start + (step * k), start + (step * (k + 1)), row))],
                step,
                shownIn,
                []
            );
        if (spec.Start is { } first)
        {
            return From(
                Instant.FromDateTimeOffset(first),
                Duration.FromMinutes(spec.StepMinutes ?? timeline?.StepMinutes ?? 60),
                rows,
                zone
            );
        }

        if (rows.Count % 8760 == 0 && 60 % (rows.Count / 8760) == 0 && rows.Count != timeline?.Count)
        {
            var standard = StandardTime(zone);
            return Repeated(
                From(
                    standard.AtStartOfDay(new LocalDate(PlainYear, 1, 1)).ToInstant(),
                    Duration.FromMinutes(60 / (rows.Count / 8760)),
                    rows,
                    standard
                )
            );
        }

        if (timeline is null)
        {
            return null;
        }

        var begin = Instant.FromDateTimeOffset(timeline.Starts[0]);
        var period = Duration.FromMinutes(timeline.StepMinutes);
        if (
            columns.HasTimeOfDay
            && rows.Select(row => columns.Read(row)?.Stamp.Clock).Distinct().Count() == rows.Count
            && columns.Read(rows[0])?.Count is null
        )
        {
            // Clock times alone are one day, in whatever order they come.
            var day = new LocalTimes(table, columns, DateTimeZone.Utc, spec.Stamps).Resolve(
                TimedPart(rows, columns, valueColumn)
                    .ConvertAll(each => each with { Stamp = each.Stamp with { Year = PlainYear } }),
                dayFirst: false
            );
            var byClock = day.Intervals.ToDictionary(
                row => (long)(row.Start.InUtc().TimeOfDay.TickOfDay / day.Step.TotalTicks),
                row => row.Row
            );
            var fine = Duration.Min(period, day.Step);
            var cells = timeline.Starts.SelectMany(start =>
                Enumerable.Range(0, (int)(period / fine)).Select(k => start.TimeOfDay + (fine * k).ToTimeSpan())
            );
            return From(
                begin,
                fine,
                cells.Select(clock =>
                    byClock.GetValueOrDefault((long)(clock.Ticks / day.Step.TotalTicks)) ?? new Row(rows[0].Line, [])
                ),
                zone
            );
        }

        return rows.Count == timeline.Count ? From(begin, period, rows, zone)
            : rows.Count == 24 || rows.Count == 1440 / timeline.StepMinutes
                ? From(
                    begin,
                    period,
                    timeline.Starts.Select(start => rows[(int)start.TimeOfDay.TotalMinutes * rows.Count / 1440]),
                    zone
                )
            : throw new InputException(
                $"{table.Path}: it has no times and {rows.Count} values, "
                    + $"which is neither one for each of the {timeline.Count} periods, "
                    + "nor a day, nor a year; give the series a start and step_minutes"
            );
    }
}
