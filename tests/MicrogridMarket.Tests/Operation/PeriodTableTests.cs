using MathNet.Numerics.Statistics;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Tests.Operation;

public class PeriodTableTests
{
    [Fact]
    public async Task Each_row_sums_up_that_periods_detailed_runs()
    {
        using var scratch = new Scratch();
        var folder = scratch.Folder;
        var run = await Command.Spawn([
            "run",
            Paths.Fixture("operation/feeder-2.json"),
            "--runs",
            "12",
            "--detail",
            "12",
            "--out",
            folder,
            "--set",
            "version=1",
            "--set",
            "market.predispatch_rounds=20",
        ]);
        Assert.True(run.Code == 0, run.Error);

        var auctions = Csv.Read(folder, "market.csv").ToLookup(row => (row["time"], row["market"]));
        var positions = Csv.Read(folder, "positions.csv").ToLookup(row => row["time"]);
        var periods = Csv.Read(folder, "periods.csv");
        foreach (var row in periods)
        {
            var realTime = auctions[(row["time"], "real_time")].ToList();
            var lost = positions[row["time"]]
                .GroupBy(each => each["run"])
                .Select(each => each.Sum(own => own.Number("unserved")))
                .ToList();
            Assert.Equal(
                realTime.Select(each => each.Number("energy_price")).Mean(),
                row.Number("real_time_price_mean"),
                1e-6
            );
            Assert.Equal(
                realTime.Select(each => each.Number("reserve_price")).StandardDeviation(),
                row.Number("real_time_reserve_price_sd"),
                1e-5
            );
            Assert.Equal(
                auctions[(row["time"], "day_ahead")].Average(each => each.Number("energy_price")),
                row.Number("day_ahead_price_mean"),
                1e-6
            );
            Assert.Equal(realTime.Average(each => each.Number("congested")), row.Number("congested_share"), 1e-9);
            Assert.Equal(
                realTime.Average(each => each.Number("reserve_shortfall")),
                row.Number("reserve_shortfall"),
                1e-8
            );
            Assert.Equal(lost.Average(), row.Number("unserved_energy"), 1e-8);
            Assert.Equal(lost.Average(energy => energy > 0 ? 1 : 0), row.Number("lost_load_share"), 1e-9);
        }

        Assert.Contains(periods, row => row.Number("lost_load_share") > 0);
        Assert.Contains("When load is lost", File.ReadAllText(Path.Combine(folder, "report.html")));
    }

    [Fact]
    public void Equal_values_have_no_spread_however_large_they_are()
    {
        var moments = default(ExactMoments);
        Array.ForEach([987_654_321.123, 987_654_321.123, 987_654_321.123], value => moments.Add(value));

        Assert.Equal(0, moments.Sd);
    }
}
