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

    [Fact]
    public async Task The_tails_the_replay_and_the_markets_changes_are_those_of_the_folders()
    {
        var path = scratch.Write(
            "s.yaml",
            $$"""
            version: 2
            time: { {{Given.Start}}, periods: 1 }
            grid: {day_ahead_price: 50, import_limit: 2.2, emission: 400}
            market: {deviation_penalty: 10}
            microgrids:
              - name: a
                assets:
                  - {type: load, name: d, power: {forecast: 1, actual: 1.3, error: {distribution: normal, sd: 0.2} } }
              - name: b
                assets: [{type: load, name: d, power: 1}, {type: generator, name: g, max_power: 0.2, cost: 200}]
            """
        );
        var folder = scratch["out"];
        var output = await Command.Spawn([
            "compare",
            path,
            "--out",
            folder,
            "--runs",
            "201",
            "--microgrid",
            "a",
            "--strategy",
            "deterministic",
            "--strategy",
            "wary={type: igdt, budget: 0.15, uncertain: load}",
        ]);
        double[] Column(string label, string table, string column, string microgrid = null) =>
            [
                .. Csv.Read(Path.Combine(folder, label), table)
                    .Where(row => microgrid is null || row["microgrid"] == microgrid)
                    .Select(row => row.Number(column)),
            ];
        double Gain(Func<IEnumerable<double>, double> figure, string table, string column, string microgrid = null) =>
            figure(Column("wary", table, column, microgrid))
            - figure(Column("deterministic", table, column, microgrid));

        var difference = Csv.Read(folder, "differences.csv").Single();
        Assert.Equal(
            Gain(runs => runs.Skip(1).Order().Take(10).Average(), "runs.csv", "profit", "a"),
            difference.Number("cvar05"),
            1e-6
        );
        Assert.Equal(
            Gain(runs => runs.Skip(1).Order().TakeLast(10).Average(), "runs.csv", "profit", "a"),
            difference.Number("upside95"),
            1e-6
        );
        Assert.Equal(Gain(runs => runs.First(), "runs.csv", "profit", "a"), difference.Number("replay"), 1e-6);
        Assert.True(difference.Number("cvar05_ci95_low") < difference.Number("cvar05"));

        var changes = Csv.Read(folder, "effects.csv")
            .Where(row => row["against"] != "")
            .ToDictionary(row => row["measure"], row => row.Number("mean"));
        static double Mean(IEnumerable<double> runs) => runs.Skip(1).Average();
        Assert.Equal(Gain(Mean, "system.csv", "cost"), changes["system_cost"], 1e-6);
        Assert.Equal(Gain(Mean, "runs.csv", "profit", "b"), changes["neighbours_profit"], 1e-6);
        foreach (var measure in new[] { "unserved_energy", "emission", "operator_surplus" })
        {
            Assert.Equal(Gain(Mean, "system.csv", measure), changes[measure], 1e-6);
        }

        Assert.NotEqual(0, changes["operator_surplus"], 0.01);
        Assert.Equal(
            difference.Number("ci95_low") * difference.Number("ci95_high") > 0,
            output.Out.StartsWith("The winner is", StringComparison.Ordinal)
        );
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
