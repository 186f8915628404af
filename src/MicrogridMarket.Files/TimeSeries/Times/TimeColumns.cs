using MicrogridMarket.Files.Tables;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>What the headers of a table say about its times. Tables with the same style are read together.</summary>
internal sealed record TimeStyle
{
    public bool SaysEnd { get; init; }

    public bool SaysUtc { get; init; }

    public bool CountsHours { get; init; }

    public bool HasMinutes { get; init; }

    /// <inheritdoc cref="TimeOfDay.GivesStarts"/>
    public bool GivesStarts { get; init; }

    /// <summary>Whether the times are in UTC only in place of local ones, and so are to be shown as local.</summary>
    public bool StandsForLocal { get; init; }

    public DateOrder? Order { get; init; }

    /// <summary>The fixed offset that a header gives, such as UTC+1.</summary>
    public Offset? Offset { get; init; }
}

/// <summary>
/// Finds the columns that give a table's time, by what they hold and how they are named, and reads them.
/// </summary>
internal sealed class TimeColumns
{
    /// <summary>
    /// This many rows show what a column holds. Whether it counts through a day takes the long sample.
    /// </summary>
    public const int ShortSample = 60;
    public const int LongSample = 3000;

    private static readonly Stamp AnyDay = new() { First = 1, Second = 1 };

    private readonly DateColumn? dates;
    private readonly DateParts? parts;
    private readonly TimeOfDay? timeOfDay;
    private readonly int repeatFlag;

    /// <param name="series">The table.</param>
    /// <param name="sample">Its first rows of data, with those of any later tables that have the same header.</param>
    /// <param name="spec">What the user said.</param>
    /// <param name="zone">The zone of local times, if it is known.</param>
    /// <param name="note">Takes what was assumed.</param>
    public TimeColumns(SeriesTable series, List<Row> sample, FileSource spec, DateTimeZone? zone, Action<string> note)
    {
        var table = series.Table;
        var names = table.Names;
        var top = sample.Take(ShortSample).ToList();
        var all = Enumerable.Range(0, names.Length).Where(k => k != series.Column).ToList();
        var named = spec.Time?.Select(table.Require).ToList();
        void Assume(int column, string what) =>
            note(
                $"{table.Path}: the column {UserText.Quoted(names[column])} is read as {what}; give time to "
                    + "say otherwise."
            );

        // If the user names only the time of day, the date is still looked for.
        var standsForLocal = false;
        foreach (var candidates in named is null ? [all] : new[] { named, all })
        {
            var isNamed = candidates == named;
            var dated = candidates
                .Select(k => DateColumn.Of(k, names[k], top.ConvertAll(row => row[k]), isNamed))
                .OfType<DateColumn>();
            (dates, standsForLocal) = new DateChoice(table, top, spec.Stamps == Stamps.End, zone).Among(
                [.. dated],
                note
            );
            var wholes = candidates.FindAll(k => 2 * top.Count(row => CellText.Whole(row[k]) is not null) >= top.Count);
            var byName = DateParts.ByName(names, wholes);
            dates = byName is not null && dates is not null && TimeNames.SaysIssued(names[dates.Index]) ? null : dates;
            parts = dates is not null
                ? null
                : byName ?? DateParts.ByContent(wholes, top) ?? (isNamed ? InOrderGiven(wholes, top) : null);
            if (parts is not null && byName is null && !isNamed)
            {
                Assume(parts.Columns.Min(), "a date, together with the next two");
            }

            if (HasDate)
            {
                break;
            }
        }

        if (dates?.Assumption is { } notation)
        {
            Assume(dates.Index, notation);
        }

        int[] dateColumns = dates is not null ? [dates.Index] : [.. parts?.Columns ?? []];
        if (dates is null || !series.Rows.Any(row => dates.Read(row)?.Clock > TimeSpan.Zero))
        {
            var free = (named?.Except(dateColumns).Any() == true ? named : all).Except(dateColumns).ToList();
            var namesIt = named?.Except(dateColumns).Any() == true;
            timeOfDay = TimeOfDay.Find(
                names,
                free,
                sample,
                HasDate ? DateOf : null,
                namesIt ? spec : spec with { Time = null }
            );
        }

        if (timeOfDay is { IsAssumed: true } && HasDate)
        {
            Assume(timeOfDay.Column, "the period of the day");
        }

        Columns = [.. dateColumns, .. timeOfDay?.Columns ?? []];
        repeatFlag = Array.FindIndex(names, TimeNames.IsRepeatFlag);
        var finest = timeOfDay?.Column ?? Main;
        var headers = Array.ConvertAll(Columns, k => names[k]);
        Style = new TimeStyle
        {
            SaysEnd =
                finest >= 0
                && (
                    TimeNames.SaysEnd(names[finest])
                    || top.Exists(row => row[finest].StartsWith("HE", StringComparison.Ordinal))
                ),
            SaysUtc = headers.Any(TimeNames.SaysUtc),
            CountsHours = timeOfDay?.CountsHours == true,
            HasMinutes = timeOfDay?.HasMinutes == true,
            GivesStarts = timeOfDay?.GivesStarts == true,
            StandsForLocal = standsForLocal,
            Order = headers.Select(TimeNames.OrderIn).FirstOrDefault(order => order is not null),
            Offset = headers.Select(TimeNames.OffsetIn).FirstOrDefault(offset => offset is not null),
        };
    }

    public TimeStyle Style { get; }

    /// <summary>All that give a part of the time.</summary>
    public int[] Columns { get; }

    public bool HasDate => dates is not null || parts is not null;

    public bool HasTimeOfDay => timeOfDay is not null;

    /// <summary>Whether it numbers the hours or periods of the day, and gives no clock times.</summary>
    public bool HasCounts => timeOfDay?.IsCount == true;

    /// <inheritdoc cref="TimeOfDay.IsAssumed"/>
    public bool IsCountAssumed => timeOfDay?.IsAssumed == true;

    /// <summary>The column to name in a message, or -1.</summary>
    public int Main => dates?.Index ?? parts?.Day ?? timeOfDay?.Column ?? -1;

    /// <summary>It is null if the row holds no time.</summary>
    /// <param name="row">The row.</param>
    /// <param name="place">Its place in the series' column.</param>
    /// <param name="titleDate">The date of a table that has none in its rows. Without one, 1 January stands in.</param>
    public Reading? Read(Row row, int place, Stamp? titleDate = null)
    {
        if ((HasDate ? DateOf(row) : titleDate ?? AnyDay) is not { } date)
        {
            return null;
        }

        var reading = timeOfDay is null ? new Reading(place, date) : timeOfDay.Read(row, place, date);
        var isRepeat = repeatFlag >= 0 && row[repeatFlag].ToUpperInvariant() is "Y" or "YES" or "TRUE" or "1";
        return isRepeat && reading is { } found ? found with { IsRepeat = true } : reading;
    }

    /// <summary>
    /// Whole numbers that the user names are a year if there is one, then a month and a day, and then the time of day.
    /// </summary>
    private static DateParts? InOrderGiven(List<int> wholes, List<Row> sample)
    {
        var hasYear =
            wholes.Count > 0 && sample.TrueForAll(row => CellText.Whole(row[wholes[0]]) is >= 1900 and <= 2100);
        return wholes.Count >= 3 && hasYear ? new DateParts(wholes[0], wholes[1], wholes[2])
            : wholes.Count >= 3 ? new DateParts(Year: -1, wholes[0], wholes[1])
            : null;
    }

    private Stamp? DateOf(Row row) => dates is not null ? dates.Read(row) : parts!.Read(row);
}
