using System.Text.RegularExpressions;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Reads what the rows above a table's header say about its date and its zone.</summary>
internal static partial class TitleText
{
    private const double MaxOffsetHours = 14;

    /// <summary>The one date that a title gives for its table, or null. A date of issue does not count.</summary>
    /// <exception cref="InputException">There are several, and nothing tells which is meant.</exception>
    public static Stamp? DateOf(Table table)
    {
        var found = DatesOf(table);

        // Of several dates, one with a time of day is when the file was made.
        var dates = (found.Exists(each => !each.HasClock) ? found.Where(each => !each.HasClock) : found)
            .DistinctBy(each => each.Date)
            .ToList();
        return dates.Count > 1
            ? throw new InputException(
                $"{table.Path}:{dates[0].Line}: the title has several dates, and the rows have none; "
                    + "give the series a start and step_minutes"
            )
            : dates.Select(each => (Stamp?)each.Date).FirstOrDefault();
    }

    public static bool HasDate(Table table) => DatesOf(table).Count > 0;

    /// <summary>The date in the name of a file or a worksheet, or null.</summary>
    public static Stamp? DateIn(string name) =>
        DatePattern().Matches(name.Replace('_', ' ')) is [var only]
        && StampText.Parse(only.Groups["date"].Value) is { Year: > 0 } date
            ? date
            : null;

    /// <summary>The offset in hours that stands under or beside a cell such as "Time Zone", or null.</summary>
    public static Offset? OffsetOf(Table table)
    {
        foreach (var (index, row) in table.Title.Index())
        {
            var column = Array.FindIndex(row.Cells, cell => CellText.Plain(cell).TrimEnd(':') == "timezone");
            string[] values =
                column < 0
                    ? []
                    : [row[column + 1], index + 1 < table.Title.Count ? table.Title[index + 1][column] : ""];
            foreach (var value in values)
            {
                if (UserText.Number(value) is { } hours && Math.Abs(hours) <= MaxOffsetHours)
                {
                    return Offset.FromTimeSpan(TimeSpan.FromMinutes(Math.Round(60 * hours)));
                }
            }
        }

        return null;
    }

    /// <summary>A date's label is the text before it, in its own cell and in the cell before.</summary>
    private static List<(Stamp Date, bool HasClock, int Line)> DatesOf(Table table)
    {
        var found = new List<(Stamp, bool, int)>();
        foreach (var row in table.Title)
        {
            var label = "";
            foreach (var cell in row.Cells.Where(cell => cell.Length > 0).Select(CellText.Narrow))
            {
                var end = 0;
                foreach (Match match in DatePattern().Matches(cell))
                {
                    var before = cell[end..match.Index];
                    label = before.Any(char.IsLetter) ? before : label;
                    if (
                        StampText.Parse(match.Groups["date"].Value) is { Year: > 0 } date
                        && !TimeNames.SaysIssued(label)
                    )
                    {
                        found.Add((date, match.Groups["clock"].Value.Trim('0', ':').Length > 0, row.Line));
                    }

                    end = match.Index + match.Length;
                    label = "";
                }

                label = end == 0 ? cell : "";
            }
        }

        return found;
    }

    [GeneratedRegex(
        """
            (?<![0-9]) (?<date>
                [0-9]{4} [-/.] [0-9]{1,2} [-/.] [0-9]{1,2}
              | [0-9]{1,2} [-/.] [0-9]{1,2} [-/.] [0-9]{4}
              | [0-9]{1,2} / [0-9]{1,2} / [0-9]{2}
              | (?:19|20)[0-9]{6}
              | [0-9]{1,2} (?:st|nd|rd|th|\.)? [-\s] [a-z]{3,9} [-\s,]+ [0-9]{4}
              | [a-z]{3,9} \.? \s [0-9]{1,2} (?:st|nd|rd|th)? ,? \s [0-9]{4}
            ) (?![0-9]) (?: [\sT,-]+ (?:at\s)? (?<clock> [0-9]{1,2} : [0-9]{2}) )?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DatePattern();
}
