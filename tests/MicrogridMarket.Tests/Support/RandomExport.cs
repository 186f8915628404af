using System.Globalization;
using System.Security;
using System.Text;

namespace MicrogridMarket.Tests.Support;

/// <summary>A known series, written to files in a random combination of the shapes that users bring.</summary>
internal sealed class RandomExport
{
    private const string Name = "Price";

    private readonly Random random;
    private readonly Scratch scratch;
    private readonly TimeZoneInfo zone;
    private readonly List<string> options = [];
    private readonly List<string> traits = [];
    private readonly List<Interval> intervals = [];
    private readonly string dateFormat;
    private readonly string separator;
    private readonly bool hasDecimalComma;
    private readonly bool hasTwoSeries;

    public RandomExport(int seed, Scratch scratch)
    {
        random = new Random(seed);
        this.scratch = scratch;
        zone = TimeZoneInfo.FindSystemTimeZoneById(Pick("UTC", "Europe/Berlin", "America/Chicago", "Asia/Tokyo"));
        StepMinutes = Pick(60, 60, 30, 15);
        dateFormat = Pick(
            "yyyy-MM-dd",
            "dd.MM.yyyy",
            "MM/dd/yyyy",
            "dd/MM/yyyy",
            "yyyyMMdd",
            "dd-MMM-yyyy",
            "yyyy/M/d",
            "ddMMyyyy"
        );
        separator = Pick(",", ";", "\t", "|", "spaces", "tabs", "xlsx");
        hasDecimalComma = separator is not ("," or "xlsx") && Chance(0.4);
        hasTwoSeries = Chance(0.3);

        // The clocks change on four of these days, in one zone or the other.
        var day = Pick(
            "2025-02-13",
            "2025-03-29",
            "2025-10-25",
            "2025-03-08",
            "2025-11-01",
            "2024-02-28",
            "2024-12-31",
            "2025-06-04"
        );
        var first = DateTime.Parse(day, CultureInfo.InvariantCulture);
        var end = TimeZoneInfo.ConvertTimeToUtc(first.AddDays(random.Next(1, 4)), zone);
        var wholeShare = Pick(0.2, 1);
        for (var utc = TimeZoneInfo.ConvertTimeToUtc(first, zone); utc < end; utc = utc.AddMinutes(StepMinutes))
        {
            var start = Local(utc);
            var number = 1 + intervals.Count(each => each.Start.Date == start.Date);
            var value = Chance(wholeShare) ? random.Next(0, 8) : Math.Round((random.NextDouble() * 300) - 20, 2);
            intervals.Add(new Interval(start, Local(utc.AddMinutes(StepMinutes)), number, value));
        }

        options.AddRange("--zone", zone.Id);
        Write(Pick("long", "long", "long", "days by periods", "along rows", "title date"));
    }

    public int StepMinutes { get; }

    public DateTimeOffset Start => intervals[0].Start;

    public IEnumerable<double> Values => intervals.Select(interval => interval.Value);

    /// <summary>The arguments of <c>series</c>.</summary>
    public string[] Arguments => ["series", scratch["part*"], "--json", .. options];

    public override string ToString()
    {
        var file = Directory.GetFiles(scratch.Folder).Order().First();
        var top =
            separator == "xlsx"
                ? ""
                : string.Join('\n', File.ReadLines(file).Take(6).Select(line => line[..Math.Min(line.Length, 110)]));
        return $"{string.Join(", ", traits)}: {string.Join(' ', options)}\n{top}";
    }

    private static string Text(IFormattable value, string format = null) =>
        value.ToString(format, CultureInfo.InvariantCulture);

    private DateTimeOffset Local(DateTime utc) => TimeZoneInfo.ConvertTime(new DateTimeOffset(utc), zone);

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] choices)
    {
        var choice = choices[random.Next(choices.Length)];
        if (choice is string or int)
        {
            traits.Add($"{choice}");
        }

        return choice;
    }

    private string Number(double value) => hasDecimalComma ? Text(value).Replace('.', ',') : Text(value);

    private string Date(DateTimeOffset time) => Text(time, dateFormat);

    private string DateAndClock(DateTimeOffset time) =>
        Text(time, (dateFormat == "ddMMyyyy" ? "yyyyMMdd" : dateFormat) + " HH:mm");

    private void Write(string shape)
    {
        var days = intervals.GroupBy(interval => interval.Start.Date).Select(day => day.ToList()).ToList();
        var isByDay = shape is "along rows" or "title date" || Chance(0.3);
        Func<List<Interval>, List<string[]>> table = shape switch
        {
            "long" => LongTable(TimeColumns(), hasTitleDate: false),
            "title date" => LongTable([TimeOfDay()], hasTitleDate: true),
            _ => WideTable(hasTitleDate: shape == "along rows"),
        };
        Save((isByDay ? days : [intervals]).ConvertAll(part => table(part)));
    }

    private List<string[]> Title(Interval first, bool hasDate)
    {
        var format = dateFormat == "ddMMyyyy" ? "yyyyMMdd" : dateFormat;
        var issued = $"Published {Text(first.Start.AddDays(-1), format)} 13:02";
        return hasDate
            ?
            [
                ["Day-ahead report"],
                [issued],
                [Text(first.Start, format)],
            ]
            :
            [
                ["Day-ahead report"],
                [issued],
            ];
    }

    private Column TimeOfDay()
    {
        var kind = Pick<string>(
            StepMinutes == 60 ? ["clock", "range", "count", "hour range", "hour from 0"] : ["clock", "range", "count"]
        );
        return kind switch
        {
            "clock" => new(Pick("Time", "Uhrzeit"), at => Text(at.Start, "HH:mm")),
            "range" => new("Slot", at => $"{Text(at.Start, "HH:mm")}-{Text(at.End, "HH:mm")}"),
            "count" => new(Pick("Period", "Godzina", "コマ", "Nr"), at => Text(at.Number)),
            "hour range" => new("Hours", at => $"{at.Start.Hour:00} - {(at.Start.Hour + 1) % 24:00}"),
            _ => new("Hour", at => Text(at.Start.Hour)),
        };
    }

    private Column[] TimeColumns()
    {
        Column[] parts =
        [
            new("Year", at => Text(at.Start.Year)),
            new("Month", at => Text(at.Start.Month)),
            new("Day", at => Text(at.Start.Day)),
        ];
        var kind = Pick(
            "iso",
            "local",
            "date and time",
            "date and time",
            "parts",
            "two ends",
            "middle",
            "unix",
            "ends"
        );
        options.AddRange(kind == "middle" ? ["--stamps", "middle"] : []);
        return kind switch
        {
            "iso" => [new("when", at => Text(at.Start, "yyyy-MM-dd'T'HH:mmzzz"))],
            "local" => [new("Zeitpunkt", at => DateAndClock(at.Start))],
            "date and time" => [new(Pick("Date", "Data", "日付"), at => Date(at.Start)), TimeOfDay()],
            "parts" => [.. parts, TimeOfDay()],
            "two ends" =>
            [
                new("Interval", at => DateAndClock(at.End)),
                new("GMTIntervalEnd", at => DateAndClock(at.End.ToUniversalTime())),
            ],
            "middle" => [new("time", at => Text(at.Start.AddMinutes(StepMinutes / 2.0), "yyyy-MM-dd HH:mm:ss"))],
            "unix" => [new("epoch", at => Text(at.Start.ToUnixTimeSeconds()))],
            _ => [new("PeriodEnd", at => DateAndClock(at.End))],
        };
    }

    private Func<List<Interval>, List<string[]>> LongTable(Column[] times, bool hasTitleDate)
    {
        // Without a header, nothing would say that times are ends, or in which zone a second column is.
        var saysMore = times.Any(column => column.Header.Contains("End", StringComparison.Ordinal));
        var hasHeader = hasTitleDate || saysMore || Chance(0.75);
        var hasTitle = hasTitleDate || (hasHeader && Chance(0.3));
        var isNewestFirst = Chance(0.15);
        Column[] columns =
        [
            .. times,
            new("Zone", _ => "North"),
            new("Other", _ => Text(random.Next(0, 8))),
            new(Name, at => Number(at.Value)),
        ];
        var isByNumber = !hasHeader || Chance(0.15);
        // With no header, columns between spaces are counted word by word.
        var timeColumns = times.Sum(column =>
            !hasHeader && separator == "spaces" ? column.Cell(intervals[0]).Split(' ').Length : 1
        );
        options.AddRange("--column", isByNumber ? Text(timeColumns + 3) : Name);
        options.AddRange(hasTwoSeries ? ["--where", $"{(hasHeader ? "Zone" : Text(timeColumns + 1))}=North"] : []);

        IEnumerable<string[]> RowsOf(Interval at)
        {
            string[] row = [.. columns.Select(column => column.Cell(at))];
            return hasTwoSeries
                ?
                [
                    [.. row[..^3], "South", "1", Number(at.Value + 5)],
                    row,
                ]
                : [row];
        }

        return part =>
            [
                .. hasTitle ? Title(part[0], hasTitleDate) : [],
                .. hasHeader
                    ?
                    [
                        [.. columns.Select(column => column.Header)],
                    ]
                    : Array.Empty<string[]>(),
                .. (isNewestFirst ? Enumerable.Reverse(part) : part).SelectMany(RowsOf),
            ];
    }

    private Func<List<Interval>, List<string[]>> WideTable(bool hasTitleDate)
    {
        var longest = intervals.GroupBy(interval => interval.Start.Date).MaxBy(day => day.Count()).ToList();
        var hasClockChange = intervals.Any(interval => interval.End.Offset != Start.Offset);
        var style = Pick<string>(
            hasClockChange ? ["", "Period"]
            : StepMinutes == 60 ? ["", "HE ", "H", "clock"]
            : ["", "Period", "clock"]
        );
        var hasLabel = hasTitleDate || hasTwoSeries;
        options.AddRange(hasLabel ? ["--column", "WEST", "--where", "Part=Total"] : []);

        string[] RowOf(List<Interval> day, string node, string kind, double shift)
        {
            var values = longest.Select(
                (_, k) =>
                    k < day.Count ? Number(day[k].Value + shift)
                    : separator is "spaces" or "tabs" ? "-"
                    : ""
            );
            return
            [
                .. hasTitleDate ? [] : new[] { Date(day[0].Start) },
                .. hasLabel ? new[] { node, kind } : [],
                .. values,
            ];
        }

        IEnumerable<string[]> RowsOf(List<Interval> day) =>
            hasLabel
                ? [RowOf(day, "EAST", "Total", 1), RowOf(day, "WEST", "Total", 0), RowOf(day, "WEST", "Loss", 2)]
                : [RowOf(day, "", "", 0)];

        string[] header =
        [
            .. hasTitleDate ? [] : new[] { "Date" },
            .. hasLabel ? new[] { "Node", "Part" } : [],
            .. longest.Select(at => style == "clock" ? Text(at.Start, "HH:mm") : $"{style}{at.Number}"),
        ];
        return part =>
            [
                .. Title(part[0], hasTitleDate),
                header,
                .. part.GroupBy(interval => interval.Start.Date).SelectMany(day => RowsOf([.. day])),
            ];
    }

    private void Save(List<List<string[]>> tables)
    {
        if (separator == "xlsx")
        {
            static string Cell(string text) =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
                    ? $"<c><v>{text}</v></c>"
                    : $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>";
            var sheets = tables.Select(rows =>
                string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"))
            );
            Xlsx.Write(scratch["part.xlsx"], [.. sheets]);
            return;
        }

        var isFullWidth = separator is not ("spaces" or "tabs") && Chance(0.1);
        var encoding = Chance(0.2) ? Encoding.Unicode : new UTF8Encoding(Chance(0.5));
        foreach (
            var (k, rows) in (
                Chance(0.3)
                    ?
                    [
                        [.. tables.SelectMany(rows => rows)],
                    ]
                    : tables
            ).Index()
        )
        {
            var text = string.Join(Chance(0.5) ? "\r\n" : "\n", Lines(rows));
            text = isFullWidth
                ? string.Concat(text.Select(c => char.IsAsciiDigit(c) ? (char)(c - '0' + '０') : c))
                : text;
            File.WriteAllText(scratch[$"part{9 - k}.txt"], text, encoding);
        }
    }

    private IEnumerable<string> Lines(List<string[]> rows)
    {
        var widths = Enumerable
            .Range(0, rows.Max(row => row.Length))
            .Select(k => rows.Where(row => row.Length > Math.Max(1, k)).Max(row => row[k].Length))
            .ToList();
        var gap = new string(' ', random.Next(1, 4));
        return rows.Select(row =>
            separator switch
            {
                "spaces" => string.Join(gap, row.Select((cell, k) => cell.PadLeft(widths[k]))),
                "tabs" => string.Concat(
                        row.Select(
                            (cell, k) =>
                                cell + new string('\t', 1 + (widths[k] / 4) - Math.Min(widths[k] / 4, cell.Length / 4))
                        )
                    )
                    .TrimEnd(),
                _ => string.Join(separator, row),
            }
        );
    }

    /// <summary>Its number counts the day's intervals from 1, as they pass.</summary>
    private sealed record Interval(DateTimeOffset Start, DateTimeOffset End, int Number, double Value);

    private sealed record Column(string Header, Func<Interval, string> Cell);
}
