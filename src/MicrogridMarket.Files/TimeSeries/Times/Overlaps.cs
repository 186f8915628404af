using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Puts intervals in order, and says what to do about two rows with the same time.</summary>
internal static class Overlaps
{
    /// <summary>Sorts them in place. An interval that reaches into the next one is cut there.</summary>
    public static List<TimedRow> SortAndCheck(List<TimedRow> intervals, DatedRows rows)
    {
        intervals.Sort(
            (one, other) => one.Start != other.Start ? one.Start.CompareTo(other.Start) : one.Row - other.Row
        );
        for (var k = 1; k < intervals.Count; k++)
        {
            var earlier = intervals[k - 1];
            var later = intervals[k];
            intervals[k - 1] =
                later.Start > earlier.Start
                    ? new TimedRow(earlier.Start, Instant.Min(earlier.End, later.Start), earlier.Row)
                    : throw SameTime(rows, earlier.Row, later.Row);
        }

        return intervals;
    }

    /// <summary>The error for a series that several sheets or files each hold.</summary>
    public static InputException SeveralSources(SeriesColumn column, Sheet one, Sheet other, string cause) =>
        one.Name.EndsWith($"[{one.Label}]", StringComparison.Ordinal)
        && other.Name.StartsWith(one.Name[..^(one.Label.Length + 1)], StringComparison.Ordinal)
            ? TableFile.SeveralSheets(column.Name, [one, other], column.Header)
            : new InputException(
                $"{column.Name}: {one.Name} and {other.Name} {cause}; narrow the pattern to the files of one series"
            );

    private static InputException SameTime(DatedRows rows, int earlier, int later)
    {
        var (part, first) = rows.Column.At(earlier);
        var (otherPart, second) = rows.Column.At(later);
        if (part.Table.Path != otherPart.Table.Path)
        {
            return SeveralSources(
                rows.Column,
                part.Table.Sheet,
                otherPart.Table.Sheet,
                $"have the same time, on lines {first.Line} and {second.Line}"
            );
        }

        var names = part.Table.Names;
        var differing = Enumerable
            .Range(0, names.Length)
            .Where(k => k != part.Column && first[k] != second[k] && names[k].Length > 0)
            .ToList();
        var label = differing.FirstOrDefault(k => CellText.IsWord(first[k]), -1);
        var hasTimeOfDay = rows.Readings.Exists(reading => reading.HasCount || reading.Stamp.Clock > TimeSpan.Zero);
        var advice =
            label >= 0
                ? "the file holds several series, so choose one, as with where: "
                    + $"{{{UserText.Quoted(names[label])}: {UserText.Quoted(first[label])}}}"
            : !hasTimeOfDay && differing.Count > 0
                ? $"if a column such as {UserText.Quoted(names[differing[0]])} gives the time of day, name it "
                    + "with time, and if the file holds several series, choose one with where"
            : !hasTimeOfDay ? "the rows have no time of day, so give the series a start and step_minutes"
            : "if the file holds several series, choose one with where, and if the clocks change here, give its zone";
        return rows.Refuse(later, $"line {first.Line} has the same time; {advice}");
    }
}
