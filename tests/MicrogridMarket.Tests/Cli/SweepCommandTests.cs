using MicrogridMarket.Files.Reports;

namespace MicrogridMarket.Tests.Cli;

public sealed class SweepCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Scenario =>
        scratch.Write(
            "s.yaml",
            Given.LoneText(
                "10, 30",
                "{type: load, name: d, power: {forecast: 2, error: {distribution: normal, sd: 0.2}}}"
            )
        );

    [Fact]
    public async Task Schedules_cover_every_combination_in_one_table()
    {
        var sweep = await Command.Run(
            "sweep",
            Scenario,
            "--of",
            "schedule",
            "--vary",
            "grid.import_fee=0.1:0.3:0.1",
            "--scale",
            "microgrids.m.assets.d.power,grid.day_ahead_price=1,2",
            "--out",
            scratch["out"]
        );
        Assert.True(sweep.Code == 0, sweep.Error);
        var rows = Csv.Read(scratch["out"], "sweep.csv");
        Assert.Equal(["0.1", "0.1", "0.2", "0.2", "0.3", "0.3"], rows.Select(row => row["set.grid.import_fee"]));
        Assert.All(rows, row =>
            Assert.Equal(
                2
                    * row.Number("scale.microgrids.m.assets.d.power")
                    * (
                        (40 * row.Number("scale.microgrids.m.assets.d.power")) + (2 * row.Number("set.grid.import_fee"))
                    ),
                row.Number("cost"),
                1e-9
            )
        );
    }

    [Fact]
    public async Task Runs_share_their_draws_and_a_case_with_no_plan_says_why()
    {
        var rows = (
            await Command.Spawn([
                "sweep",
                Scenario,
                "--runs",
                "20",
                "--set",
                "grid.emission=1",
                "--vary",
                "microgrids.m.emission_cap=9,1",
                "--scale",
                "grid.day_ahead_price=1,3",
                "--json",
            ])
        ).Json["rows"];
        Assert.Equal(3 * (double)rows[0]["sd"], (double)rows[1]["sd"], 1e-9);
        Assert.True((double)rows[0]["sd"] > 0);
        Assert.Contains("emission_cap", (string)rows[2]["problem"]);

        // Tripling the prices adds twice the first case's cost in every run, and so twice its interval.
        Assert.Equal(0, (double)rows[0]["gain"]);
        Assert.Equal(2 * (double)rows[0]["ci95_low"], (double)rows[1]["gain_ci95_low"], 1e-9);
        Assert.Equal(-2 * (double)rows[0]["ci95_low"], (double)rows[1]["system_cost_change_ci95_high"], 1e-9);
    }

    [Theory]
    [InlineData("--vary", "grid.import_fee=1,-1", "must be at least 0")]
    [InlineData("--vary", "grid.import_fee=1:5", "FROM:TO:STEP")]
    [InlineData("--vary", "grid.import_fee=5:1:1", "FROM:TO:STEP")]
    [InlineData("--vary", "name=a,=cmd()", "formula")]
    [InlineData("--scale", "grid.import_fee=2", "that the scenario gives")]
    [InlineData("--scale", "grid.day_ahead_price=big", "must be a number")]
    public async Task A_bad_axis_is_refused_before_anything_is_solved(string option, string axis, string mention) =>
        (await Command.Run("sweep", Scenario, "--of", "schedule", option, axis)).AssertRefused(mention);

    public void Dispose() => scratch.Dispose();
}
