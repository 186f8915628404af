using System.Globalization;
using System.Text.RegularExpressions;
using MicrogridMarket.Files.Tables;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// A row whose cells give the times of the columns below it, such as "HE 1" to "HE 24", or a row of dates.
/// </summary>
/// <param name="Row">The row.</param>
/// <param name="First">The first column with a time.</param>
/// <param name="Times">The time of each column from there on, written as a cell of a long table would have it.</param>
/// <param name="Name">A header for those times.</param>
internal sealed partial record TimeRow(Row Row, int First, string[] Times, string Name)
{
    // Bare numbers are the periods of a day only if there are at least this many.
    private const int MinBareCounts = 23;

    public int End => First + Times.Length;

    /// <summary>It is null if the row gives no times.</summary>
    public static TimeRow? Of(Row row)
    {
        var cells = Array.ConvertAll(row.Cells, CellText.Narrow);
        return OfStamps(row, cells) ?? OfCounts(row, cells);
    }

    /// <summary>A date that stands over several columns, as in a merged cell, holds for those after it too.</summary>
    public string TimeAt(int column) => column < First ? "" : Times[Math.Min(column - First, Times.Length - 1)];

    private static TimeRow? OfStamps(Row row, string[] cells)
    {
        var stamps = Array.ConvertAll(cells, StampText.Parse);
        var last = Array.FindLastIndex(stamps, stamp => stamp is not null);
        if (last < 0)
        {
            return null;
        }

        var first = last;
        for (var k = last; k >= 0 && (cells[k].Length == 0 || stamps[k]?.HasDate == stamps[last]!.Value.HasDate); k--)
        {
            first = cells[k].Length > 0 ? k : first;
        }

        // A row of a long table has a start and an end too, but then also a value.
        var count = cells[first..(last + 1)].Count(cell => cell.Length > 0);
        if (count < 2 || cells.Any(cell => NumberStyle.LooksNumeric(cell) && StampText.Parse(cell) is null))
        {
            return null;
        }

        var times = cells[first..(last + 1)];
        for (var k = 1; k < times.Length; k++)
        {
            times[k] = times[k].Length > 0 ? times[k] : times[k - 1];
        }

        // A day of clock times that ends with 0:00 ends at midnight.
        if (
            stamps[last] is { HasDate: false, Length: null, Clock.Ticks: 0 }
            && stamps[first]!.Value.Clock > TimeSpan.Zero
        )
        {
            times[^1] = "24:00";
        }

        var label = first > 0 ? cells[first - 1] : "";
        return new TimeRow(
            row,
            first,
            times,
            TimeNames.SaysEnd(label) || TimeNames.SaysUtc(label) ? $"time {label}" : "time"
        );
    }

    private static TimeRow? OfCounts(Row row, string[] cells)
    {
        var counts = Array.ConvertAll(cells, cell => Count().Match(cell));
        string PrefixOf(int k) => counts[k].Groups["prefix"].Value.Trim();
        int NumberOf(int k) => int.Parse(counts[k].Groups["number"].ValueSpan, CultureInfo.InvariantCulture);

        var first = Array.FindIndex(counts, count => count.Success);
        if (first < 0 || cells[..first].Any(CellText.StartsWithFigure))
        {
            return null;
        }

        var end = first;
        while (end < cells.Length && counts[end].Success && PrefixOf(end) == PrefixOf(first))
        {
            end++;
        }

        int[] numbers = [.. Enumerable.Range(first, end - first).Select(NumberOf)];
        var label = first > 0 ? cells[first - 1] : "";
        var prefix = PrefixOf(first);
        var counted = numbers.Distinct().Count();

        // An hour may come twice, or be skipped, when the clocks change.
        var rises =
            numbers[0] is 0 or 1
            && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second - pair.First is >= 0 and <= 2)
            && numbers[^1] - numbers[0] <= counted
            && numbers.Length <= counted + 1;
        var isLabelled = prefix.Length == 0 && TimeNames.IsPartOfTime(label);
        var isPrefixed = TimeNames.IsHour(prefix) || TimeNames.IsPeriod(prefix);
        var isWholeDay = counted >= MinBareCounts && DayCounts.PeriodsADay(counted) is not null;
        if (numbers.Length < 2 || !(isLabelled || (rises && (isPrefixed || isWholeDay))))
        {
            return null;
        }

        var name =
            isLabelled && !(rises && !TimeNames.IsHour(label) && isWholeDay) ? label
            : TimeNames.IsHour(prefix) ? prefix
            : "period";
        return new TimeRow(
            row,
            first,
            Array.ConvertAll(numbers, number => number.ToString(CultureInfo.InvariantCulture)),
            name
        );
    }

    [GeneratedRegex(@"^(?<prefix>\p{L}[\p{L} _.]{0,15})?(?<number>[0-9]{1,4})\s?[\p{L}*]{0,2}$")]
    private static partial Regex Count();
}
