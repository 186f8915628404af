using MicrogridMarket.Scenarios;
using static MicrogridMarket.Tests.Support.SeriesCase;

namespace MicrogridMarket.Tests.Files;

/// <summary>Each file here holds 1 and then 2 for the first hours of 1 July 2025.</summary>
public class SeriesGuessTests
{
    private const string TwoHours = "2025-07-01 00:00,1\n2025-07-01 01:00,2\n";

    public static TheoryData<string, string> Certain =>
        new()
        {
            { ",kind,p\n2025-07-01 00:00,p,1\n2025-07-01 01:00,p,2", "column: p" },
            { "Site,p,Elevation,Source,Version\nA,m/s,7,x,3\ntime,p\n" + TwoHours, "column: p" },
            { "time,p,q\n2025-07-01 00:00,1,8\ntime,q,p\n2025-07-01 01:00,9,2", "column: p" },
            { "time,3,1\n2025-07-01 00:00,1,8\n2025-07-01 01:00,2,9", "column: 3" },
            { "101,102,103\n7,1,7\n7,2,7", "column: 102" },
            { ",0,1\n5,7,1\n6,7,2", "column: 1" },
            { "7,3,1\n3,3,2", "column: 3" },
            { "Station;When;p\n44;2025070100;1\n44;2025070101;2", "column: p" },
            { "When;p\n202507010000;1\n202507010100;2", "column: p" },
            { "Day-ahead load,p\n45001,1\n44870,2", "column: p" },
            { "Issued,time,p\n2025-06-30 13:00,2025-07-01 00:00,1\n2025-06-30 14:00,2025-07-01 01:00,2", "column: p" },
            { "Date (DD/MM/YYYY),Time,p\n01/07/2025,00:00,1\n01/07/2025,01:00,2", "column: p" },
            { "time,p\n２０２５-０７-０１ ００:００,１\n２０２５-０７-０１ ０１:００,２．０", "column: p" },
            { "YEAR,DOY,HR,p\n2025,182,0,1\n2025,182,1,2", "column: p" },
            { "#YY MM DD hh mm p\n#yr mo dy hr mn m/s\n2025 07 01 00 00 1\n2025 07 01 01 00 2", "column: p" },
            {
                "time              wind speed   p\n2025-07-01 00:00               1\n2025-07-01 01:00         3.5   2",
                "column: p"
            },
            { "time\t\t\tq\tp\n2025-07-01 00:00\t7\t1\n2025-07-01 01:00\t7\t\t2", "column: p" },
            { "time\tq\tp\n2025-07-01 00:00\t\t1\n2025-07-01 01:00\t7\t2", "column: p" },
            { "Date,hhmm,p\n" + Rows("{0:yyyy-MM-dd},{2}00,{2}"), "column: p" },
            { "Date,Hour,p\n" + Rows("{0:yyyy-MM-dd},HE {2},{2}"), "column: p" },
            {
                "Date,Hour,Interval,p\n" + Rows("{0:yyyy-MM-dd},{2},1,0\n{0:yyyy-MM-dd},{2},2,{2}"),
                "column: p, scale: 2"
            },
            {
                "Date,Hour,Minute,p\n" + Rows("{0:yyyy-MM-dd},{2},30,0\n{0:yyyy-MM-dd},{2},60,{2}"),
                "column: p, scale: 2"
            },
            { "a,b,c,d,p\n" + Rows("{0:yyyy,M,d},{2},{2}"), "column: p, time: [a, b, c, d]" },
            { "Date,n,m,p\n" + Rows("{0:yyyy-MM-dd},{1},{2},{2}"), "column: p, time: m" },
            { "Hour,2025-06-30,2025-07-01\n" + Rows("{2},9,{2}"), "scale: 1" },
            { "Site,date,0:30,1:00,1:30,2:00\nA,2025-07-01,1,1,2,2", "stamps: end" },
            { "Year,2025,2025\nMonth,7,7\nDay,1,1\nHour,0,1\nq,8,9\np,1,2", "column: p" },
            { "time,p\n2025-07-01 00:30,1\n2025-07-01 01:30,2", "column: p, stamps: MIDDLE" },
            {
                "time,p\n2025-07-01 00:00,1\n2025-07-01 01:00,-999\n2025-07-01 02:00,3",
                "column: p, missing: -999, fill: linear"
            },
        };

    public static TheoryData<string, string, string> Assumed =>
        new()
        {
            { "time,p\n" + TwoHours, "column: 2", "column 2 is taken by its place. Its header is 'p'" },
            {
                "REPORT;\n" + Rows("{0:yyyy;MM;dd};{2};{2};9;") + "*",
                "column: 5",
                "is read as a date, together with the next two"
            },
            {
                "Data;Godzina;p\n" + Rows("{0:yyyyMMdd};{2};{2}"),
                "column: p",
                "'Godzina' is read as the period of the day"
            },
            { "x,p\n1751328000,1\n1751331600,2\n1751335200,3", "column: p", "is read as times counted from 1970" },
            {
                "Made: 30.06.2025 - 13:20;;01.07.2025\nHour;p\n" + Rows("{2};{2}"),
                "column: p",
                "take the date in the title"
            },
            {
                "Profile of 2019-03-13\nHour,p\n" + Rows("{2},{2}"),
                "column: p",
                "does not cover the study, so its day repeats"
            },
            { "2019-03-13\np\n1\n2", "column: p", "the date in its title is not used" },
            { "n,p\n7,1\n7,2\n7,lost", "column: p", ":4: this row has a word in place of a value" },
            { "p,zone\n1,50,N\n2,60,N", "column: p", ":1: each row has more values than the header has names" },
            {
                "time,p\n" + Rows("{0:yyyy-MM-dd HH:mm},{2}", first: "2025-07-01 01:00"),
                "column: p",
                "read as the ends of their intervals"
            },
            { "time,p\n07/01/2025 00:00,1\n07/01/2025 01:00,2", "column: p", "read with the month first" },
            {
                "Time Zone,Site\n-1,A\ntime,p\n2025-06-30 23:00,1\n2025-07-01 00:00,2",
                "column: p",
                "read in UTC-01, as the file says"
            },
            {
                "time (UTC+2),p\n2025-07-01 02:00,1\n2025-07-01 03:00,2",
                "column: p",
                "read in UTC+02, as the file says"
            },
            {
                "a,b,p\n2025-07-01 00:00,2025-07-05 00:00,1\n2025-07-01 01:00,2025-07-05 01:00,2",
                "column: p",
                "taken from 'a', and not from 'b'"
            },
            { "time,p\n" + TwoHours + "time,q\n2025-07-01 02:00,8", "column: p", "a table without 'p' starts here" },
            { "time,p\n" + TwoHours + "Razem,1.5", "column: p", "taken for a summary" },
            { "site,p\nNorth,1\nTotal,9\nNorth,2", "column: p", "labelled like a total" },
            { "Month,p\n1,1\n2,2", "column: p", "'Month' gives no date that can be read" },
            {
                "time,p\n2025-06-30 23:30,0.5\n2025-07-01 00:30,1.5\n2025-07-01 01:30,2.5",
                "column: p",
                "give stamps: middle"
            },
            {
                "time,p\n1998-06-30 23:00,7\n2011-07-01 00:00,1\n2011-07-01 01:00,2\n2011-07-01 02:00,2",
                "column: p",
                "months come from different years"
            },
        };

    /// <summary>
    /// A file, its keys, the advice in its error or its warning, and the keys that follow that advice.
    /// </summary>
    public static TheoryData<string, string, string, string> Advised =>
        new()
        {
            {
                "time;p\n2025-07-01 00:00;1,000\n2025-07-01 01:00;2,000",
                "column: p",
                "decimal: point or comma",
                "decimal: comma"
            },
            { "1,0\n2,0", "column: 1", "give decimal: comma", "decimal: comma" },
            { "1,2,3\n7,1,7\n7,2,7", "column: 2", "header: true or false", "header: true" },
            { "1,2,3\n2,7,7", "column: 1", "header: true or false", "header: false" },
            { "date,hour,p\n2025-07-01,1,1\n2025-07-01,2,2", "column: p", "say which with stamps", "stamps: end" },
            {
                "date,hour,p\n2025-07-01,1,1\n2025-07-01,2,2",
                "column: p, zone: UTC+01",
                "say which with stamps",
                "stamps: start"
            },
            {
                "date,period,p\n2025-07-01,1,1\n2025-07-01,2,2",
                "column: p",
                "their length with step_minutes",
                "step_minutes: 60"
            },
            {
                "date,x,p\n2025-07-01,1,1\n2025-07-01,2,2",
                "column: p",
                "such as 'x' gives the time of day",
                "time: x, step_minutes: 60"
            },
            {
                "time,Zone,p\n2025-07-01 00:00,N,1\n2025-07-01 00:00,S,5\n2025-07-01 01:00,N,2",
                "column: p",
                "where: {'Zone': 'N'}",
                "where: {'Zone': 'N'}"
            },
            {
                "Zone,time,p\nN,2025-07-01 00:00,5\nTotal,2025-07-01 00:00,1\nTotal,2025-07-01 01:00,2",
                "column: p",
                "choose one, as with where",
                "where: {Zone: Total}"
            },
            { "2025-07-01\nNode,HE 1,HE 2\nA,1,2\nB,8,9", "scale: 1", "where: {'Node': 'A'}", "where: {'Node': 'A'}" },
            { "time,p\n" + TwoHours, "scale: 1", "with column, such as 'p'", "column: p" },
            {
                "time,p\n2025年7月1日 0時,1\n2025年7月1日 1時,2",
                "column: p",
                "a start and step_minutes",
                "start: 2025-07-01T00:00Z, step_minutes: 60"
            },
            {
                "1 July 2025, 2 July 2025\nHour;p\n1;1\n2;2",
                "column: p",
                "a start and step_minutes",
                "start: 2025-07-01T00:00Z, step_minutes: 60"
            },
            {
                "time,p\n2025-06-30 22:00,0\n2025-06-30 23:00,0\n2025-07-01 01:00,2",
                "column: p",
                "set fill to previous, linear",
                "fill: linear"
            },
            {
                "time,p\n2025-06-30 23:00,0\n2025-07-01 00:00,9999\n2025-07-01 01:00,2",
                "column: p",
                "give missing: 9999",
                "missing: 9999, fill: linear"
            },
            {
                "time,p\n" + Rows("{0:yyyy-MM-dd HH:mm},{2}", 8760, "2019-01-01"),
                "column: p",
                "give typical_year: true",
                "typical_year: true"
            },
        };

    [Theory]
    [MemberData(nameof(Certain))]
    public void What_the_file_makes_certain_is_read_with_no_warning_of_a_guess(string text, string keys)
    {
        var (values, warnings) = Read(text, keys);
        Near.Equal([1, 2], values);
        Assert.DoesNotContain(warnings.Split('\n'), warning =>
            warning.Length > 0 && !warning.Contains("are averaged", StringComparison.Ordinal)
        );
    }

    [Theory]
    [MemberData(nameof(Assumed))]
    public void A_guess_comes_with_a_warning_that_says_what_was_assumed(string text, string keys, string warning)
    {
        var (values, warnings) = Read(text, keys);
        Near.Equal([1, 2], values);
        Assert.Contains(warning, warnings);
    }

    [Theory]
    [MemberData(nameof(Advised))]
    public void Following_the_advice_gives_the_right_values(string text, string keys, string advice, string moreKeys)
    {
        Assert.Contains(advice, MessageOf(text, keys));
        Near.Equal([1, 2], Read(text, $"{keys}, {moreKeys}").Values);
    }

    [Theory]
    [InlineData("2025-03-01")]
    [InlineData("2025-06-01")]
    public void A_file_with_no_summer_time_is_told_its_own_fixed_zone(string first)
    {
        // One file has a value in the hour that is skipped, and the other lacks the hour that comes twice.
        var text = "time,p\n" + Rows("{0:yyyy-MM-dd HH:mm},{1}", hours: 300 * 24, first);
        string[] study = ["time={start: 2025-07-01T00:00Z, days: 124}"];
        var error = Assert.Throws<InputException>(() => Read(text, "column: p, zone: America/Chicago", study));
        Assert.Contains("give it a fixed zone: UTC-06", error.Message);
        Assert.Equal([18, 19], Read(text, "column: p, zone: UTC-06", study).Values.Take(2));
    }

    [Fact]
    public void Dates_that_either_order_fits_are_read_as_the_advice_says()
    {
        const string Text = "time,p\n03/04/2025 00:00,1\n03/04/2025 01:00,2\n04/03/2025 00:00,8\n04/03/2025 01:00,9";
        const string Study = "time.start=2025-04-03T00:00Z";
        Assert.Contains(
            "date_order: day_first or month_first",
            Assert.Throws<InputException>(() => Read(Text, "column: p", Study)).Message
        );
        Assert.Equal([1, 2], Read(Text, "column: p, date_order: day_first", Study).Values);
        Assert.Equal([8, 9], Read(Text, "column: p, date_order: month_first", Study).Values);
    }

    [Fact]
    public void A_gap_of_months_is_not_met_with_the_advice_to_fill_it()
    {
        var message = MessageOf("time,p\n2025-01-01 00:00,1\n2025-01-01 01:00,1\n2025-12-01 00:00,2", "column: p");
        Assert.Contains("334 days long, so check the dates", message);
        Assert.DoesNotContain("fill", message);
    }

    [Fact]
    public void A_blank_line_in_a_lone_column_is_pointed_out() =>
        Assert.Contains(
            "p.csv:4: this line has no value",
            Read("p\n1\n2\n\n3", "column: p, start: 2025-07-01T00:00Z").Warnings
        );

    [Fact]
    public void A_real_value_that_looks_like_a_code_gets_no_warning() =>
        Assert.Equal("", Read("p\n999\n1003", "column: p").Warnings);

    private static string MessageOf(string text, string keys)
    {
        try
        {
            return Read(text, keys).Warnings;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }
}
