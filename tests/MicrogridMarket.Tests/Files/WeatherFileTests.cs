using System.Globalization;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Files;

public class WeatherFileTests
{
    private static readonly int[] SourceYears =
    [
        1999,
        1987,
        2004,
        1991,
        1991,
        2003,
        1982,
        1995,
        2001,
        1988,
        1990,
        2005,
    ];

    [Theory]
    [InlineData("2025-03-08T00:00-07:00", 71)]
    [InlineData("2025-11-01T00:00-06:00", 73)]
    public async Task A_study_takes_sun_and_wind_from_an_EPW_file_across_a_clock_change(string start, int periods)
    {
        using var scratch = new Scratch();
        scratch.Write("denver.epw", Epw(time => SourceYears[time.Month - 1]));
        var scenario = scratch.Write(
            "scenario.yaml",
            $$"""
            version: 1
            time: {start: {{start}}, zone: America/Denver, days: 3}
            grid: {day_ahead_price: 50}
            microgrids:
              - name: m
                assets:
                  - {type: solar, name: pv, capacity: 1, knee_irradiance: 0,
                     irradiance: {file: denver.epw, column: Global Horizontal Radiation} }
                  - {type: wind, name: mast, capacity: 1, cut_in: 0, rated_speed: 20,
                     wind_speed: {file: denver.epw, column: 22} }
            """
        );
        var run = await Command.Spawn(["run", scenario, "--out", scratch["out"]]);
        Assert.True(run.Code == 0, run.Error);
        Assert.Contains("its months come from different years, so this is read as a typical year", run.Error);

        var rows = Csv.Read(scratch["out"], "dispatch.csv");
        Assert.Equal(2 * periods, rows.Count);
        foreach (var row in rows)
        {
            var standard = DateTimeOffset
                .Parse(row["time"], CultureInfo.InvariantCulture)
                .ToOffset(TimeSpan.FromHours(-7))
                .DateTime;
            Assert.Equal(
                row["asset"] == "pv" ? Sun(standard) / 1000 : Wind(standard) / 20,
                row.Number("available"),
                1e-9
            );
        }
    }

    [Theory]
    [InlineData("ghi")]
    [InlineData("global_horizontal_radiation")]
    [InlineData("14")]
    public async Task An_EPW_file_of_one_year_keeps_its_dates_and_its_own_zone(string column)
    {
        using var scratch = new Scratch();
        var series = (
            await Command.Run("series", scratch.Write("a.epw", Epw(_ => 2019)), "--column", column, "--json")
        ).Json;
        Assert.Equal("2019-01-01T00:00:00-07:00", (string)series["start"]);
        Near.Equal(Hours().Select(Sun), series["values"].Numbers());
    }

    [Fact]
    public void It_serves_another_year_as_a_typical_one_and_its_codes_are_gaps()
    {
        // The study's first hour is 17:00 on 30 June in the file's zone.
        var first = new DateTime(2019, 6, 30, 17, 0, 0);
        var text = Epw(_ => 2019, missing: first);
        Assert.Contains(
            "has a gap at",
            Assert.Throws<InputException>(() => SeriesCase.Read(text, "column: ghi")).Message
        );

        var (values, warnings) = SeriesCase.Read(text, "column: ghi, fill: previous");
        Assert.Equal([Sun(first.AddHours(-1)), Sun(first.AddHours(1))], values);
        Assert.Contains("its own year is not the study's", warnings);
    }

    [Theory]
    [InlineData("724,A,CO,-7.0\nDate (MM/DD/YYYY),Time (HH:MM),GHI", "{1:00}/{2:00}/{0},{4:00}:00,{5}", "zone: UTC-07")]
    [InlineData("Latitude: 39.7\nmonth,year\n1,1999\ntime(UTC),GHI", "{0}{1:00}{2:00}:{3:00}00,{5}", "scale: 1")]
    [InlineData(
        "Source,Time Zone,GHI Units\nA,-7,w/m2\nYear,Month,Day,Hour,Minute,GHI",
        "{0},{1},{2},{3},30,{5}",
        "stamps: middle"
    )]
    public void A_table_whose_months_come_from_different_years_is_a_typical_year(
        string header,
        string format,
        string keys
    )
    {
        string RowOf(DateTime time) =>
            string.Format(
                CultureInfo.InvariantCulture,
                format,
                SourceYears[time.Month - 1],
                time.Month,
                time.Day,
                time.Hour,
                time.Hour + 1,
                Sun(time)
            );
        var (values, warnings) = SeriesCase.Read(
            $"{header}\n{string.Join('\n', Hours().Select(RowOf))}",
            $"column: GHI, {keys}"
        );

        var first = new DateTime(2019, 7, 1).AddHours(header.Contains("UTC", StringComparison.Ordinal) ? 0 : -7);
        Assert.Equal([Sun(first), Sun(first.AddHours(1))], values);
        Assert.Contains("its months come from different years", warnings);
    }

    [Fact]
    public void Twelve_months_that_follow_one_another_over_a_new_year_keep_their_dates()
    {
        var text = "time,p\n" + SeriesCase.Rows("{0:yyyy-MM-dd HH:mm},{2}", hours: 8760, first: "2024-10-01");
        Assert.Equal("", SeriesCase.Read(text, "column: p").Warnings);
    }

    private static IEnumerable<DateTime> Hours() =>
        Enumerable.Range(0, 8760).Select(hour => new DateTime(2019, 1, 1).AddHours(hour));

    // Both tell the hour that starts at a standard time apart from its neighbours, and from the days around it.
    private static double Sun(DateTime start) => (30 * start.Hour) + start.Day;

    private static double Wind(DateTime start) => (start.Hour / 2.0) + (start.Day % 5);

    /// <summary>Eight lines of header, and then 35 fields for each hour, whose number is that of its end.</summary>
    private static string Epw(Func<DateTime, int> yearOf, DateTime? missing = null)
    {
        string RowOf(DateTime start) =>
            InvariantText.Join(
                $"{yearOf(start)},{start.Month},{start.Day},{start.Hour + 1},60,",
                $"?9?9?9?9E0?9?9?9*9,3.5,-2,60,83400,0,0,250,",
                $"{(start == missing ? 9999 : Sun(start))},14,22,0,0,0,0,180,{Wind(start)},",
                $"2,2,16.1,77777,9,999999999,70,0.03,0,88,0.3,0,1"
            );

        return """
                LOCATION,Test Field,CO,USA,Invented,999999,39.83,-104.65,-7.0,1650.0
                DESIGN CONDITIONS,0
                TYPICAL/EXTREME PERIODS,0
                GROUND TEMPERATURES,0
                HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0
                COMMENTS 1,Invented values; Wind Speed; ghi
                COMMENTS 2,
                DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31

                """ + string.Join("\r\n", Hours().Select(RowOf));
    }
}
