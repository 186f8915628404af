using MicrogridMarket.Files.Tables;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Chooses one of several columns with dates.</summary>
/// <param name="table">The table.</param>
/// <param name="sample">Some of its rows of data.</param>
/// <param name="wantsEnds">Whether the user says that the times are ends.</param>
/// <param name="zone">The zone of local times, if it is known.</param>
internal sealed class DateChoice(Table table, List<Row> sample, bool wantsEnds, DateTimeZone? zone)
{
    /// <summary>The column, and whether it was taken in place of a column of the same times in local form.</summary>
    public (DateColumn? Column, bool StandsForLocal) Among(List<DateColumn> columns, Action<string> note)
    {
        // A date that is the same in every row tells the rows apart no more than a date of issue does.
        var ranked = columns
            .OrderBy(column => TimeNames.SaysIssued(HeaderOf(column)))
            .ThenBy(column => sample.Select(column.Read).Distinct().Count() == 1)
            .ThenBy(column => SaysEnd(column) != wantsEnds)
            .ThenBy(column => !HasClock(column))
            .ThenBy(column => !IsAbsolute(column))
            .ToList();
        if (ranked is not [var best, .. var others])
        {
            return (null, false);
        }

        others.RemoveAll(other => TimeNames.SaysIssued(HeaderOf(other)) || HasClock(other) != HasClock(best));
        if (!IsLabelled(best) && HasClock(best) && others.Find(SaysEnd) is { } ends)
        {
            // A column that does not say what it is holds ends, if it has the same instants as a column of ends.
            if (AreSameInstants(best, ends) == true)
            {
                return (ends, StandsForLocal: IsAbsolute(ends) && !IsAbsolute(best));
            }

            if (AreSameInstants(best, ends) is null && IsAbsolute(ends))
            {
                return (ends, false);
            }
        }

        var rival = others.Find(other =>
            !IsLabelled(other) && IsAbsolute(other) == IsAbsolute(best) && AreSameInstants(best, other) != true
        );
        if (rival is not null && !IsLabelled(best))
        {
            note(
                $"{table.Path}: the times are taken from {UserText.Quoted(HeaderOf(best))}, and not from "
                    + $"{UserText.Quoted(HeaderOf(rival))}; give time to say otherwise."
            );
        }

        return (best, false);
    }

    private string HeaderOf(DateColumn column) => table.Names[column.Index];

    private bool SaysEnd(DateColumn column) => TimeNames.SaysEnd(HeaderOf(column));

    private bool IsLabelled(DateColumn column) => SaysEnd(column) || TimeNames.SaysStart(HeaderOf(column));

    private bool HasClock(DateColumn column) => sample.Exists(row => column.Read(row)?.Clock > TimeSpan.Zero);

    private bool IsAbsolute(DateColumn column) =>
        TimeNames.SaysUtc(HeaderOf(column)) || sample.Exists(row => column.Read(row)?.Offset is not null);

    /// <summary>It is null if that depends on a zone that is not known.</summary>
    private bool? AreSameInstants(DateColumn one, DateColumn other)
    {
        var localZone = IsAbsolute(one) == IsAbsolute(other) ? DateTimeZone.Utc : zone;
        if (localZone is null)
        {
            return null;
        }

        Instant? InstantOf(DateColumn column, Row row, bool dayFirst)
        {
            if (column.Read(row) is not { } stamp || stamp.Date(dayFirst) is not { } date)
            {
                return null;
            }

            var local = LocalDateTime.FromDateTime(date + (stamp.Clock ?? TimeSpan.Zero));
            var offset = stamp.Offset ?? (TimeNames.SaysUtc(HeaderOf(column)) ? TimeSpan.Zero : null);
            return offset is { } known
                ? local.WithOffset(Offset.FromTimeSpan(known)).ToInstant()
                : local.InZoneLeniently(localZone).ToInstant();
        }

        bool IsSame(Row row, bool dayFirst) =>
            InstantOf(one, row, dayFirst) is { } instant && instant == InstantOf(other, row, dayFirst);
        return 2 * sample.Count(row => IsSame(row, dayFirst: true) || IsSame(row, dayFirst: false)) > sample.Count;
    }
}
