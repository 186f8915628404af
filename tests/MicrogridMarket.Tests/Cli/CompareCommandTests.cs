using System.Text.Json.Nodes;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Reports;

namespace MicrogridMarket.Tests.Cli;

public sealed class CompareCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Strategies_meet_the_same_draws_and_their_differences_are_paired()
    {
        var result = await Command.Spawn([
            "compare",
            "scenarios/four-bidders",
            "--out",
            scratch.Folder,
            "--runs",
            "50",
            "--json",
            "--microgrid",
            "careful",
            "--microgrid",
            "hedger",
            "--strategy",
            "deterministic",
            "--strategy",
            "wary={type: igdt, budget: 0.2, uncertain: renewables}",
        ]);
        var json = result.Json;
        double[] Profits(string label) =>
            [
                .. Csv.Read(scratch[label], "runs.csv")
                    .Where(row => row["microgrid"] == "careful")
                    .Select(row => row.Number("profit")),
            ];
        IEnumerable<string> Weather(string label) =>
            Csv.Read(scratch[label], "dispatch.csv").Select(row => row["available"]);
        var gains = Profits("wary").Zip(Profits("deterministic"), (a, b) => a - b).ToArray();
        var half = 2.00958 * Math.Sqrt(gains.Sum(gain => Math.Pow(gain - gains.Average(), 2)) / 49 / 50);
        var difference = json["differences"].AsArray().Single(row => (string)row["microgrid"] == "careful");
        var wary = json["strategies"]
            .AsArray()
            .Single(row => (string)row["microgrid"] == "careful" && (string)row["strategy"] == "wary");

        Assert.Equal(Weather("deterministic"), Weather("wary"));
        Near.Equal([gains.Average() - half, gains.Average() + half], difference["difference"]["ci95"].Numbers(), 1e-3);
        Assert.Equal(
            Profits("wary").Count(profit => profit >= (double)wary["planned_profit"]) / 50.0,
            (double)wary["promise_met"],
            1e-9
        );
        Assert.Equal(3, Csv.Read(scratch.Folder, "differences.csv").Count);
    }

    [Theory]
    [InlineData("--strategy deterministic", "give two or more")]
    [InlineData("--strategy deterministic --strategy deterministic", "a label of its own")]
    [InlineData("--strategy ../up=deterministic --strategy stochastic", "a label of its own")]
    [InlineData("--strategy igdt --strategy stochastic", "the key budget is required")]
    [InlineData("--microgrid nobody", "there is no such microgrid")]
    public async Task Bad_options_are_refused_and_leave_nothing_behind(string options, string message)
    {
        (
            await Command.Run([
                "compare",
                Paths.InRepository("scenarios/island"),
                "--out",
                scratch["out"],
                .. options.Split(' '),
            ])
        ).AssertRefused(message);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_precision_stops_at_the_first_run_that_meets_it_on_any_number_of_cores()
    {
        var path = scratch.Write(
            "s.yaml",
            Given.LoneText("50", "{type: load, name: d, power: {forecast: 10, error: {distribution: normal, sd: 1}}}")
                + "\nversion: 1\nmonte_carlo: {precision: 8}"
        );
        var summary = (
            await Command.Spawn(
                ["run", path, "--out", scratch["one"], "--json"],
                environment: ("DOTNET_PROCESSOR_COUNT", "1")
            )
        ).Json;
        await Command.Spawn(["run", path, "--out", scratch["three"]], environment: ("DOTNET_PROCESSOR_COUNT", "3"));
        var runs = (int)summary["runs"];
        var shorter = JsonNode.Parse(
            await Study.RunAsync(
                path,
                scratch["short"],
                new StudyOptions { Overrides = [$"monte_carlo.runs={runs - 1}"] }
            )
        );
        static double Width(JsonNode json) =>
            json["microgrids"][0]["profit"]["ci95"].Numbers() is var ends ? ends[1] - ends[0] : 0;

        // With a standard deviation of 50, it takes about (2 × 1.96 × 50 / 8)² = 600 runs.
        Csv.AssertSameBytes(scratch["one"], scratch["three"]);
        Assert.InRange(runs, 480, 720);
        Assert.True(Width(summary) <= 8 && Width(shorter) > 8);
        Assert.Contains("precision is not reached", (string)shorter["warnings"][0]);
    }
}
