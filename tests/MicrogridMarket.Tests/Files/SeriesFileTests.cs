using System.Text.Json.Nodes;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Files;

public class SeriesFileTests
{
    [Theory]
    [InlineData("time,p\n2025-07-01T02:00+02:00,1\n2025-07-01T01:00:00Z,2\n2025-07-01T04:00+02:00,x", "", 1, 2)]
    [InlineData("p,time\n2,2025-07-01 01:00\n1,2025-07-01 00:00\n", ", zone: UTC, scale: 0.5", 0.5, 1)]
    [InlineData("time,p\n2025-07-01T00:00Z,9\n2025-07-01T01:00Z,1\n2025-07-01T02:00Z,2", ", stamps: end", 1, 2)]
    [InlineData(
        "time,node,p\n2025-07-01T00:00Z,N,9\n2025-07-01T00:00Z,\"S, 1\",1\n2025-07-01T01:00Z,\"S, 1\",2",
        ", where: {node: 'S, 1'}",
        1,
        2
    )]
    [InlineData(
        "time,p\n2025-07-01T00:00Z,1\n2025-07-01T00:30Z,2\n2025-07-01T01:00Z,3\n2025-07-01T01:30Z,5",
        "",
        1.5,
        4
    )]
    [InlineData("\uFEFFtime;P\r\n\r\n2025-07-01T00:00Z; 7 \r\n2025-07-01T02:00Z;8\r\n", "", 7, 7)]
    public void Rows_are_matched_to_periods_by_instant(string csv, string options, double first, double second) =>
        Assert.Equal([first, second], Read(csv, options));

    [Theory]
    [InlineData(
        "Prices\n# source: a test\n\nTime , P \nunit,EUR\n2025-07-01 00:00,1\n2025-07-01 "
            + "01:00,2,,\nTotal,3\nMade on 2025-08-01",
        ""
    )]
    [InlineData("Datum;Von;Bis;p\n01.07.2025;00:00;01:00;1,0\n01.07.2025;01:00;02:00;2,0\n;;;3,0", "")]
    [InlineData("end\tstart\tp\n2025-07-01 01:00\t2025-07-01 00:00\t1\n2025-07-01 02:00\t2025-07-01 01:00\t2", "")]
    [InlineData("Date,Hour Ending,p\n07/01/2025,1,1\n07/01/2025,2,2", "")]
    [InlineData("Date,Hour,p\n1/7/25,0,1\n1/7/25,1,2", "")]
    [InlineData("when,p\n\"Jul 1, 2025 12:00 AM\",1\n\"Jul 1, 2025 1:00 AM\",2", "")]
    [InlineData("when|p\n01-Jul-2025 00:00|$1.00\n01-Jul-2025 01:00|$2.00", "")]
    [InlineData("day,slot,p\n20250701,00:00-01:00,100%\n20250701,01:00-02:00,200%", "")]
    [InlineData("time,p\n45839,1\n45839.041666667,2", "")]
    [InlineData("time,p\n1751328000,1\n1751331600,2", "")]
    [InlineData("Month,Day,Hour,p\n7,1,0,1\n7,1,1,2", "")]
    [InlineData("time,p\n1998-07-01 00:00,1\n2004-07-01 01:00,2", ", typical_year: true")]
    [InlineData("time,p\n2024-02-29 00:00,9\n2024-07-01 00:00,1\n2024-07-01 01:00,2", ", typical_year: true")]
    [InlineData(",2025-07-01 00:00,2025-07-01 01:00\nq,8,9\np,1,2", "")]
    [InlineData("p\n1,0\n2,0", "")]
    [InlineData("hour,p\n2,2\n1,1", "")]
    [InlineData("time,p\n01:00,2\n00:00,1", "")]
    [InlineData(
        "start,end,p\n2025-07-01 00:00,2025-07-01 01:00,1\n2025-07-01 01:00,2025-07-01 02:00,2",
        ", stamps: end"
    )]
    [InlineData("p\n9\n1\n1\n2\n2", ", start: 2025-06-30T23:30Z, step_minutes: 30")]
    [InlineData("time;p\n2025-07-01 00:00;1.000\n2025-07-01 01:00;2.000", ", decimal: comma, scale: 0.001")]
    [InlineData("time;p;q\n2025-07-01 00:00;1.000;0.5\n2025-07-01 01:00;2.000;1", "")]
    [InlineData(
        "time,p\n2025-07-01 00:00,0.25\n2025-07-01 00:30,0.75\n2025-07-01 01:00,1\n2025-07-01 01:30,1",
        ", energy: true"
    )]
    [InlineData("time,p\n2025-07-01 00:00,1\n2025-07-01 01:00,n/a\n2025-07-01 02:00,3", ", fill: linear")]
    [InlineData("time,p\n2025-06-30 22:00,7\n2025-06-30 23:00,1\n2025-07-01 01:00,2", ", fill: previous")]
    public void Each_usual_way_of_writing_1_and_2_reads_as_1_and_2(string text, string options) =>
        Near.Equal([1, 2], Read(text, options));

    [Theory]
    [InlineData("time,p\n2025-10-26 01:00,0\n2025-10-26 02:00,1\n2025-10-26 02:00,2\n2025-10-26 03:00,3")]
    [InlineData("time,p\n2025-10-26 03:00,3\n2025-10-26 02:00,2\n2025-10-26 02:00,1\n2025-10-26 01:00,0")]
    [InlineData(
        "time,p,DSTFlag\n2025-10-26 02:00,2,Y\n2025-10-26 01:00,0,N\n2025-10-26 03:00,3,N\n2025-10-26 02:00,1,N"
    )]
    [InlineData("date,hour ending,p\n26.10.2025,02:00,0\n26.10.2025,03:00,1\n26.10.2025,03:00,2\n26.10.2025,04:00,3")]
    [InlineData("period end,p\n2025-10-26 02:00,0\n2025-10-26 02:00,1\n2025-10-26 03:00,2\n2025-10-26 04:00,3")]
    [InlineData("date,hour,p\n2025-10-26,3,1\n2025-10-26,4,2\n2025-10-26,25,9")]
    public void An_hour_that_comes_twice_is_told_apart(string text) =>
        Assert.Equal([1, 2], Read(text, "", "time.start=2025-10-26T02:00+02:00", "time.zone=Europe/Berlin"));

    [Fact]
    public void A_year_of_values_with_no_times_is_a_typical_year_in_standard_time()
    {
        // 1 July starts hour 4344, and midnight in summer is 23:00 in standard time. 29 February repeats the 28th.
        var year = "p\n" + string.Join("\n", Enumerable.Range(0, 8760));
        Assert.Equal([4343, 4344], Read(year, "", "time.start=2025-07-01T00:00+02:00", "time.zone=Europe/Berlin"));
        Assert.Equal([1415, 1416], Read(year, "", "time.start=2028-02-29T23:00Z"));
    }

    [Theory]
    [InlineData("time,price\n2025-07-01T00:00Z,1", "there is no column 'p'; the nearest is 'price'")]
    [InlineData("time,p\n2025-07-01T00:00Z,1\n2025-07-01T01:00Z,one", "p.csv:3: p = 'one': must be a number")]
    [InlineData(
        "time,p\n2025-07-01T00:00Z,1\n2025-07-01T02:00Z,1\n2025-07-01T03:00Z,1",
        "gap at 2025-07-01T01:00:00+00:00, between lines 2 and 3; set fill"
    )]
    [InlineData(
        "time,p\n2025-07-01T00:00Z,1\n2025-07-01T01:00Z,",
        "ends too soon: it has no value for 2025-07-01T01:00:00+00:00"
    )]
    [InlineData("time,p\n2025-07-01T00:00Z,1\n2025-07-01T00:00Z,2", "line 2 has the same time")]
    [InlineData("time,p\n2025-07-01T00:00Z,1,5", "p.csv:2: the row has 3 values")]
    [InlineData("time,p\n2025-07-01T00:00Z,1\n2025-07-01T01:00Z,-2", "must be at least 0, but is -2 at")]
    [InlineData("time;p\n2025-07-01 00:00;1.000\n2025-07-01 01:00;2", "say which with decimal")]
    [InlineData(
        "time;p\n2025-07-01 00:00;1.5\n2025-07-01 01:00;2,5",
        "p = '2,5': must be a number with a decimal point"
    )]
    [InlineData("time,p\n03/04/2025 00:00,1\n03/04/2025 01:00,2", "say which with date_order")]
    [InlineData("date,hour,p\n2025-07-01,1,1\n2025-07-01,2,2", "say which with stamps")]
    [InlineData("time,p\n2025年7月1日 0時,1\n2025年7月1日 1時,2", "this is no time that can be read")]
    [InlineData(
        "time,p\n2025-07-01 00:00,1\nlater,5\n2025-07-01 01:00,2",
        "p.csv:3: time = 'later': the row has a value, but no time"
    )]
    [InlineData(
        "time,p\n2025-06-30 23:00,1\n2025-07-01 00:00,1\n2025-07-01 02:00,2\n2025-07-01 03:00,2",
        "if the clocks changed then, give time.zone"
    )]
    [InlineData("hour,p\n1,1\n3,2", "hour has a gap after 1")]
    [InlineData("p\n1\n2\n3", "give the series a start and step_minutes")]
    [InlineData("time,p\n2025-07-01 00:00,\"1\n2025-07-01 01:00,2", "p.csv:2: a quote opens here")]
    public void A_faulty_or_ambiguous_file_is_refused_with_the_cause(string csv, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(csv, "")).Message);

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public async Task The_usual_encodings_are_recognised(string name, bool withMark)
    {
        using var scratch = new Scratch();
        var encoding = MicrogridMarket.Files.TextFile.Find(name);
        File.WriteAllBytes(
            scratch["p.csv"],
            [
                .. withMark ? encoding.GetPreamble() : [],
                .. encoding.GetBytes("Zeit;Erlös €\r2025-07-01 00:00;-1 234,5\r"),
            ]
        );
        var series = await Command.Run("series", scratch["p.csv"], "--column", "erlös€", "--zone", "UTC", "--json");
        Assert.Equal([-1234.5], series.Json["values"].Numbers());
    }

    [Fact]
    public async Task A_workbook_is_searched_for_the_column_and_its_numbers_keep_their_type()
    {
        using var scratch = new Scratch();
        static string Rows(string header, string value) =>
            "<row r='1'><c r='A1' t='inlineStr'><is><t>time</t></is></c><c "
            + $"r='B1' t='inlineStr'><is><t>{header}</t></is></c></row>"
            + $"<row r='2'><c r='A2'><v>45839</v></c><c r='B2'><v>{value}</v></c></row><row "
            + "r='3'><c r='A3'><v>45839.25</v></c><c r='B3'><v>2</v></c></row>";
        Xlsx.Write(scratch["p.xlsx"], Rows("q", "9"), Rows("p", "1.234"), Rows("q", "8"));
        var series = (await Command.Run("series", scratch["p.xlsx"], "--column", "p", "--zone", "UTC", "--json")).Json;
        Assert.Equal(("2025-07-01T00:00:00+00:00", 360), ((string)series["start"], (int)series["step_minutes"]));
        Assert.Equal([1.234, 2], series["values"].Numbers());
        (await Command.Run("series", scratch["p.xlsx"], "--column", "q", "--zone", "UTC")).AssertRefused(
            "'S1' and 'S3' all have 'q'; choose one with sheet"
        );
        Assert.Contains(
            "8 to 8",
            (
                await Command.Run(
                    "series",
                    scratch["p.xlsx"],
                    "--column",
                    "q",
                    "--zone",
                    "UTC",
                    "--sheet",
                    "S3",
                    "--where",
                    "time=45839"
                )
            ).Out
        );
    }

    [SkippableFact]
    public async Task Real_exports_of_market_operators_read_as_downloaded()
    {
        var folder = Paths.Shared("exports");
        foreach (var known in JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json"))).AsArray())
        {
            var series = (
                await Command.Run([
                    "series",
                    Path.Combine(folder, (string)known["file"]),
                    "--column",
                    (string)known["column"],
                    "--json",
                    .. known["where"].AsObject().SelectMany(each => new[] { "--where", $"{each.Key}={each.Value}" }),
                    .. known["zone"] is { } zone ? new[] { "--zone", (string)zone } : [],
                ])
            ).Json;
            var values = series["values"].Numbers();
            Assert.Equal(
                ((string)known["start"], (int)known["step_minutes"], (int)known["count"]),
                (((string)series["start"]).Remove(16, 3), (int)series["step_minutes"], values.Length)
            );
            Near.Equal([.. known["first_three"].Numbers(), (double)known["sum"]], [.. values[..3], values.Sum()], 1e-5);
        }
    }

    private static IReadOnlyList<double> Read(string csv, string options, params string[] overrides)
    {
        using var scratch = new Scratch();
        scratch.Write("p.csv", csv);
        scratch.Write(
            "scenario.yaml",
            Given.LoneText("0, 0", $"{{type: load, name: d, power: {{file: p.csv, column: p{options}}}}}")
        );
        return Given.File(scratch.Folder, overrides).Microgrids[0].Assets[0].Input.Series.Forecast.Values;
    }
}
