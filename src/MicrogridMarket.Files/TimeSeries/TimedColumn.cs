using System.Runtime.InteropServices;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>One series from files, by time. Only the rows that are asked for need to hold a number.</summary>
internal sealed class TimedColumn
{
    // This stands among the values for a cell that holds no number.
    private const double NoNumber = double.PositiveInfinity;

    // A longer gap than this is more likely a fault in the dates than missing data.
    private static readonly Duration LongGap = Duration.FromDays(7);

    // A file that spans this long could serve as a typical year.
    private static readonly Duration NearlyAYear = Duration.FromDays(364);

    private readonly SeriesColumn column;
    private readonly FileSource spec;
    private readonly Action<string> note;

    // These are the intervals that are no gaps, and their values.
    private readonly List<TimedRow> rows;
    private readonly double[] values;

    // The long gaps that the user has been told of.
    private readonly HashSet<int> longGaps = [];

    public TimedColumn(SeriesColumn column, TimedRows times, FileSource spec, Action<string> note)
    {
        this.column = column;
        this.spec = spec;
        this.note = note;
        Times = times;
        foreach (var skipped in times.Skipped.Where(row => column.TryRead(row) is not double.NaN))
        {
            throw new InputException(
                $"{column.Describe(skipped)}: the clocks skip this row's time in {times.Zone.Id}; {FixedZoneAdvice}"
            );
        }

        rows = times.Intervals;
        values = [.. rows.Select(interval => column.TryRead(interval.Row) ?? NoNumber)];
        if (values.Contains(double.NaN))
        {
            rows = [.. times.Intervals.Where((_, k) => !double.IsNaN(values[k]))];
            values = Array.FindAll(values, value => !double.IsNaN(value));
        }

        if (rows.Count == 0)
        {
            throw new InputException($"{column.Name}: the column {UserText.Quoted(column.Header)} holds no numbers");
        }
    }

    public TimedRows Times { get; }

    public DecimalMark Mark => column.Mark;

    public DateTimeOffset Start => Local(rows[0].Start);

    private string FixedZoneAdvice =>
        $"if the file keeps no summer time, give it a fixed zone: {TypicalYear.StandardTime(Times.Zone).Id}";

    /// <summary>Its mean over each period.</summary>
    public double[] Over(Timeline timeline)
    {
        var step = Duration.FromMinutes(timeline.StepMinutes);
        var first = Instant.FromDateTimeOffset(timeline.Starts[0]);
        double[] means = [.. timeline.Starts.Select(start => MeanOver(Instant.FromDateTimeOffset(start), step))];
        if (Times.Step != step)
        {
            var how = Times.Step < step ? "averaged" : "held";
            note(
                $"{column.Name}: its steps of {Times.Step.TotalMinutes.Show()} minutes are {how} over periods "
                    + $"of {timeline.StepMinutes} minutes."
            );
        }

        var firstRow = IndexAt(first);
        var finer = Duration.Min(step, Times.Step);
        if ((first - rows[firstRow].Start).BclCompatibleTicks % finer.BclCompatibleTicks != 0)
        {
            note(
                $"{Locate(timeline.Starts[0])}: this row starts at {Local(rows[firstRow].Start).Show()}, "
                    + "between the study's periods, "
                    + "so each period mixes two rows; if the times mark the middle of their intervals, give "
                    + "stamps: middle."
            );
        }

        WarnOfMissingCodes(firstRow, IndexAt(first + (step * timeline.Count) - Duration.Epsilon) + 1);
        return means;
    }

    /// <summary>All its values, at its own step.</summary>
    public double[] All()
    {
        var count = Math.Round((rows[^1].End - rows[0].Start) / Times.Step);
        if (count > Limits.Rows)
        {
            throw new InputException(
                $"{column.Name}: its rows are as little as {Times.Step.TotalSeconds.Show()} seconds apart, "
                    + $"but span more than {Limits.Rows / 1_000_000} million such steps"
            );
        }

        WarnOfMissingCodes(0, rows.Count);

        // Daily values follow the calendar, whose days differ in length.
        if (Times.Step == Duration.FromDays(1) && count == rows.Count && !Times.HasGaps)
        {
            return [.. rows.Select((_, k) => ValueOf(k))];
        }

        var starts = Enumerable.Range(0, (int)count).Select(k => rows[0].Start + (Times.Step * k));
        return [.. starts.Select(start => MeanOver(start, Duration.Min(Times.Step, rows[^1].End - start)))];
    }

    /// <summary>The local days that it covers from midnight to midnight, with no gap and no clock change.</summary>
    public Dictionary<LocalDate, double[]> WholeDays(DateTimeZone zone, int stepMinutes)
    {
        var step = Duration.FromMinutes(stepMinutes);
        Instant Midnight(LocalDate date) => zone.AtStartOfDay(date).ToInstant();
        bool IsWhole(Instant from, Instant to)
        {
            var first = IndexAt(from);
            var last = IndexAt(to - Duration.Epsilon);
            return to - from == Duration.FromDays(1)
                && first >= 0
                && rows[last].End >= to
                && Enumerable.Range(first, last - first).All(k => rows[k].End == rows[k + 1].Start);
        }

        double[] ValuesOf(LocalDate date) =>
            [
                .. Enumerable
                    .Range(0, (int)TimeSpan.MinutesPerDay / stepMinutes)
                    .Select(k => MeanOver(Midnight(date) + (step * k), step)),
            ];

        WarnOfMissingCodes(0, rows.Count);
        var dates = rows.Select(row => row.Start.InZone(zone).Date).Distinct();
        return dates
            .Where(date => IsWhole(Midnight(date), Midnight(date.PlusDays(1))))
            .ToDictionary(date => date, ValuesOf);
    }

    /// <summary>The file and the line that hold a time.</summary>
    public string Locate(DateTimeOffset time) =>
        column.Locate(rows[Math.Max(0, IndexAt(Instant.FromDateTimeOffset(time)))].Row);

    private void WarnOfMissingCodes(int first, int end) =>
        MissingCodes.Warn(values[first..end], k => column.Locate(rows[first + k].Row), spec, note);

    private DateTimeOffset Local(Instant instant) =>
        instant.ToDateTimeOffset().ToOffset(TimeSpan.FromMinutes(Times.Zone.GetUtcOffset(instant).Seconds / 60));

    /// <summary>The last row that starts at or before an instant, or -1.</summary>
    private int IndexAt(Instant instant) =>
        CollectionsMarshal.AsSpan(rows).BinarySearch(new StartsAt(instant)) is var found && found >= 0
            ? found
            : ~found - 1;

    private double ValueOf(int index) =>
        values[index] == NoNumber
            ? throw column.NoNumber(rows[index].Row)
            : values[index] / (spec.Energy ? rows[index].Length.TotalHours : 1);

    private double MeanOver(Instant start, Duration length)
    {
        var end = start + length;
        var mean = 0.0;
        for (var at = start; at < end; )
        {
            var index = IndexAt(at);
            var isGap = index < 0 || at >= rows[index].End;
            if (isGap && (index < 0 || index == rows.Count - 1))
            {
                throw OutOfRange(at, isBefore: index < 0);
            }

            var until = Instant.Min(end, isGap ? rows[index + 1].Start : rows[index].End);
            mean += (until - at) / length * (isGap ? Filled(index, at, until) : ValueOf(index));
            at = until;
        }

        return mean;
    }

    private InputException OutOfRange(Instant at, bool isBefore)
    {
        var span = rows[^1].End - rows[0].Start;
        var isOneYear = span >= NearlyAYear && span <= Duration.FromDays(366) && !spec.TypicalYear;
        var fault = isBefore ? "starts too late" : "ends too soon";
        return new InputException(
            $"{column.Name}: the series {fault}: it has no value for {Local(at).Show()}, "
                + $"and runs from {Start.Show()} to {Local(rows[^1].End).Show()}"
                + (isOneYear ? "; to lay its year over the study's, give typical_year: true" : "")
        );
    }

    private double Filled(int before, Instant from, Instant to)
    {
        if (spec.Fill is null)
        {
            throw Gap(before, from);
        }

        var gap = rows[before + 1].Start - rows[before].End;
        if (gap > LongGap && longGaps.Add(before))
        {
            note(
                $"{column.Locate(rows[before].Row)}: fill invents the {Math.Round(gap.TotalDays).Show()} days "
                    + "after this row."
            );
        }

        static Instant Middle(Instant start, Instant end) => start + ((end - start) / 2);
        var left = Middle(rows[before].Start, rows[before].End);
        var right = Middle(rows[before + 1].Start, rows[before + 1].End);
        return spec.Fill switch
        {
            Fill.Zero => 0,
            Fill.Previous => ValueOf(before),
            _ => double.Lerp(ValueOf(before), ValueOf(before + 1), (Middle(from, to) - left) / (right - left)),
        };
    }

    private InputException Gap(int before, Instant at)
    {
        var gap = rows[before + 1].Start - rows[before].End;
        var isAnHour = gap == Duration.FromHours(1);
        var clocksGoBack =
            isAnHour && Times.Zone.GetUtcOffset(rows[before].Start) > Times.Zone.GetUtcOffset(rows[before + 1].Start);
        var (earlier, first) = column.At(rows[before].Row);
        var (later, second) = column.At(rows[before + 1].Row);
        var place =
            earlier.Table.Path == later.Table.Path && earlier.Table.Path == column.Name
                ? $"lines {first.Line} and {second.Line}"
                : $"{column.Locate(rows[before].Row)} and {column.Locate(rows[before + 1].Row)}";
        var advice =
            gap > LongGap
                ? $"it is {Math.Round(gap.TotalDays).Show()} days long, so check the dates, and that no file or "
                    + "sheet is missing"
            : clocksGoBack ? $"{FixedZoneAdvice}; if it does, set fill to previous, linear or zero to bridge it"
            : Times.IsZoneAssumed && isAnHour
                ? "if the clocks changed then, give time.zone or the series' zone; if not, set fill to "
                    + "previous, linear or zero to bridge it"
            : "set fill to previous, linear or zero to bridge it";
        return new InputException(
            $"{column.Name}: {column.Header} has a gap at {Local(at).Show()}, between {place}; {advice}"
        );
    }

    private readonly struct StartsAt(Instant instant) : IComparable<TimedRow>
    {
        public int CompareTo(TimedRow other) => instant.CompareTo(other.Start);
    }
}
