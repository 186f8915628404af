using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Files;

public class SeriesFileTests
{
    [Theory]
    [InlineData("time,p\n2025-07-01T02:00+02:00,1\n2025-07-01T01:00:00Z,2\n2025-07-01T04:00+02:00,x", "", 1, 2)]
    [InlineData("p,time\n2,2025-07-01 01:00\n1,2025-07-01 00:00\n", ", zone: UTC, scale: 0.5", 0.5, 1)]
    [InlineData("time,p\n2025-07-01T00:00Z,9\n2025-07-01T01:00Z,1\n2025-07-01T02:00Z,2", ", stamps: end", 1, 2)]
    [InlineData("time,node,p\n2025-07-01T00:00Z,N,9\n2025-07-01T00:00Z,\"S, 1\",1\n2025-07-01T01:00Z,\"S, 1\",2", ", where: {node: 'S, 1'}", 1, 2)]
    [InlineData("time,p\n2025-07-01T00:00Z,1\n2025-07-01T00:30Z,2\n2025-07-01T01:00Z,3\n2025-07-01T01:30Z,5", "", 1.5, 4)]
    [InlineData("\uFEFFtime;P\r\n\r\n2025-07-01T00:00Z; 7 \r\n2025-07-01T02:00Z;8\r\n", "", 7, 7)]
    public void Rows_are_matched_to_periods_by_instant(string csv, string options, double first, double second) =>
        Assert.Equal([first, second], Read(csv, options));

    [Fact]
    public void An_hour_that_comes_twice_is_read_in_order() => Assert.Equal(
        [1, 2],
        Read("time,p\n2025-10-26 01:00,0\n2025-10-26 02:00,1\n2025-10-26 02:00,2\n2025-10-26 03:00,3", "", "time.start=2025-10-26T02:00+02:00", "time.zone=Europe/Berlin"));

    [Theory]
    [InlineData("time,price\n2025-07-01T00:00Z,1", "there is no column 'p'; the nearest is 'price'")]
    [InlineData("time,p\n2025-07-01T00:00Z,1\n2025-07-01T01:00Z,n/a", "p.csv:3: p = 'n/a': must be a number")]
    [InlineData("time,p\n2025-07-01T00:00Z,1\n2025-07-01T02:00Z,1\n2025-07-01T03:00Z,1", "there is no row for 2025-07-01T01:00:00+00:00")]
    [InlineData("time,p\n2025-07-01T00:00Z,1\n2025-07-01T00:00Z,2", "line 2 has the same time")]
    [InlineData("time,p\n2025-07-01T00:00,1", "the time has no offset")]
    [InlineData("time,p\n2025-07-01T00:00Z,1,5", "p.csv:2: the row has 3 values")]
    [InlineData("time,p\n2025-07-01T00:00Z,1\n2025-07-01T01:00Z,-2", "must be at least 0, but is -2 at")]
    public void A_faulty_file_is_refused_with_the_cause(string csv, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(csv, "")).Message);

    private static IReadOnlyList<double> Read(string csv, string options, params string[] overrides)
    {
        using var scratch = new Scratch();
        scratch.Write("p.csv", csv);
        scratch.Write("scenario.yaml", Given.LoneText("0, 0", $"{{type: load, name: d, power: {{file: p.csv, column: p{options}}}}}"));
        return Given.File(scratch.Folder, overrides).Microgrids[0].Assets[0].Input.Series.Forecast.Values;
    }
}
