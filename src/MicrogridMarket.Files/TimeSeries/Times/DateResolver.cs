using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// Settles what dates leave open: their zone, whether the day or the month comes first, and whether their years count.
/// The whole column decides, and then the scenario. If neither does, it is refused.
/// </summary>
internal sealed class DateResolver(DatedRows rows, FileSource spec, Timeline? timeline, Action<string> note)
{
    private readonly SeriesTable firstPart = rows.Column.At(rows.Readings[0].Row).Part;
    private readonly string path = rows.Column.Name;

    public TimedRows Resolve()
    {
        var (zone, isAssumed) = ZoneOfTimes();
        var dayFirst = KnownOrder();
        bool IsMixed(bool order) => TypicalYear.HasMonthsOfDifferentYears(rows.Readings, order);

        var isMixed = dayFirst is { } known ? IsMixed(known) : IsMixed(true) && IsMixed(false);
        if (isMixed || spec.TypicalYear || rows.Readings.TrueForAll(reading => reading.Stamp.Year == 0))
        {
            return AsTypicalYear(
                zone,
                dayFirst,
                isMixed && !spec.TypicalYear ? "its months come from different years, so " : ""
            );
        }

        var times = Settle(zone, dayFirst, timeline) with { IsZoneAssumed = isAssumed };
        if (firstPart.WeatherZone is not null && (times.HasGaps || (timeline is not null && !times.Covers(timeline))))
        {
            return AsTypicalYear(zone, dayFirst, times.HasGaps ? "" : "its own year is not the study's, so ");
        }

        return rows.Style.StandsForLocal ? times with { Zone = spec.GivenZone ?? timeline?.Zone ?? times.Zone } : times;
    }

    private TimedRows AsTypicalYear(DateTimeZone zone, bool? dayFirst, string reason)
    {
        var standard = TypicalYear.StandardTime(zone);
        static bool IsLeapDay(Reading reading) => reading.Stamp is { First: 2, Second: 29 } or { First: 29, Second: 2 };
        if (rows.Readings.RemoveAll(IsLeapDay) > 0)
        {
            note($"{path}: a typical year has no 29 February, so the rows with that date are passed over.");
        }

        if (rows.Readings.Count == 0)
        {
            throw new InputException($"{path}: it has no day but 29 February");
        }

        rows.Change(reading => reading with { Stamp = reading.Stamp with { Year = TypicalYear.PlainYear } });
        note($"{path}: {reason}this is read as a typical year, in standard time ({standard.Id}).");
        return TypicalYear.Repeat(Settle(standard, dayFirst, study: null), timeline);
    }

    private (DateTimeZone Zone, bool IsAssumed) ZoneOfTimes()
    {
        var given = spec.GivenZone;
        var readings = rows.Readings;
        if (readings.TrueForAll(reading => reading.Stamp.Offset is not null && !reading.HasCount))
        {
            return (
                given ?? timeline?.Zone ?? DateTimeZone.ForOffset(Offset.FromTimeSpan(readings[0].Stamp.Offset!.Value)),
                false
            );
        }

        if (firstPart.WeatherZone is { } own)
        {
            var standard = given is null ? own : TypicalYear.StandardTime(given);
            if (standard.Id != own.Id)
            {
                note($"{path}: the file gives its zone as {own.Id}, but is read in {standard.Id}, as zone says.");
            }

            return (standard, false);
        }

        if ((rows.Style.SaysUtc ? DateTimeZone.Utc : given) is { } said)
        {
            return (said, false);
        }

        if ((rows.Style.Offset ?? TitleText.OffsetOf(firstPart.Table)) is { } stated)
        {
            var zone = DateTimeZone.ForOffset(stated);
            note($"{path}: its times are read in {zone.Id}, as the file says; give a zone to say otherwise.");
            return (zone, false);
        }

        if (timeline?.Zone is { } scenarios)
        {
            WarnIfTheFileNamesAZone(scenarios);
            return (scenarios, false);
        }

        var likeStart = timeline is null
            ? throw rows.Refuse(
                readings[0].Row,
                "the time has no offset, so give its zone, such as UTC or Europe/Berlin"
            )
            : DateTimeZone.ForOffset(Offset.FromTimeSpan(timeline.Starts[0].Offset));
        note(
            $"{path}: its times have no offset, so they are read as {likeStart.Id}, like time.start; give a "
                + "zone to say otherwise."
        );
        return (likeStart, true);
    }

    private void WarnIfTheFileNamesAZone(DateTimeZone zone)
    {
        var table = firstPart.Table;
        var texts = table
            .Title.SelectMany(row => row.Cells)
            .Append(table.Names[rows.TimeColumnOf(rows.Readings[0].Row)]);
        var named = texts.Select(TimeNames.FixedZoneIn).FirstOrDefault(name => name is not null);
        if (named is not null && zone.MaxOffset != zone.MinOffset)
        {
            note(
                $"{path}: the file mentions {named}, but its times are read in {zone.Id}, like the "
                    + "scenario's; give a zone to say otherwise."
            );
        }
    }

    /// <summary>Whether the day comes first. It is null if no key, header or number above 12 tells.</summary>
    private bool? KnownOrder()
    {
        var open = rows
            .Readings.Select(reading => reading.Stamp)
            .Where(stamp => stamp.IsOrderOpen && stamp.First != stamp.Second);
        return spec.DateOrder is { } order ? order == DateOrder.DayFirst
            : !open.Any() || open.Any(stamp => stamp.First > 12) ? true
            : open.Any(stamp => stamp.Second > 12) ? false
            : rows.Style.Order is { } stated ? stated == DateOrder.DayFirst
            : null;
    }

    private TimedRows Settle(DateTimeZone zone, bool? dayFirst, Timeline? study)
    {
        if (dayFirst is { } known)
        {
            return new LocalTimes(rows, zone, spec, note).Resolve(known);
        }

        var possible = new List<(bool DayFirst, TimedRows Times, List<string> Notes)>();
        InputException? failure = null;
        foreach (var order in (bool[])[false, true])
        {
            try
            {
                var notes = new List<string>();
                possible.Add((order, new LocalTimes(rows, zone, spec, notes.Add).Resolve(order), notes));
            }
            catch (InputException error)
            {
                failure ??= error;
            }
        }

        // Days that follow one another are good evidence, but daily values could be monthly ones read the other way.
        (Predicate<TimedRows> Fits, bool IsSure)[] tests =
        [
            (times => !times.HasGaps && times.Step < Duration.FromDays(1), true),
            (
                times =>
                    times.Skipped.Length > 0
                    && Array.TrueForAll(times.Skipped, row => rows.Column.TryRead(row) is double.NaN),
                true
            ),
            (times => !times.HasGaps && times.Step == Duration.FromDays(1), false),
            (times => study is not null && times.Covers(study.Starts[0]), false),
        ];
        foreach (var (fits, isSure) in tests)
        {
            if (possible.Count > 1 && possible.FindAll(each => fits(each.Times)) is [var fitting])
            {
                possible = [fitting];
                if (!isSure)
                {
                    var part = fitting.DayFirst ? "day" : "month";
                    note($"{path}: its dates are read with the {part} first; give date_order to say otherwise.");
                }
            }
        }

        if (possible is not [var only])
        {
            var open = rows.Readings.Find(reading =>
                reading.Stamp.IsOrderOpen && reading.Stamp.First != reading.Stamp.Second
            );
            throw possible.Count == 0
                ? failure!
                : rows.Refuse(
                    open.Row,
                    "the day or the month could come first; say which with date_order: day_first or month_first"
                );
        }

        only.Notes.ForEach(note);
        return only.Times;
    }
}
