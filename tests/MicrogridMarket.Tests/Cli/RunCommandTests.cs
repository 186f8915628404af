using System.Globalization;
using System.Text.Json.Nodes;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Reports;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Cli;

public sealed class RunCommandTests : IDisposable
{
    private static readonly string Feeder = Paths.InRepository("scenarios/congested-feeder");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_bytes_are_the_same_on_one_core_and_two_in_German_and_from_the_stored_scenario()
    {
        var one = await Command.Spawn(
            ["run", Feeder, "--out", scratch["one"], "--detail", "2", "--json"],
            environment: ("DOTNET_PROCESSOR_COUNT", "1")
        );
        var two = await Command.Spawn(
            ["run", scratch["one"], "--out", scratch["two"], "--detail", "2"],
            "mgmarket",
            ("DOTNET_PROCESSOR_COUNT", "2"),
            ("LC_ALL", "de_DE.UTF-8")
        );
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        await Study.RunAsync(Feeder, scratch["library"], new StudyOptions { DetailedRuns = 2 });

        Assert.Equal(File.ReadAllText(scratch["one/summary.json"]), one.Out);
        Assert.Matches(@"works-1 +deterministic +\d+\.\d\d +\d+\.\d\d to \d+\.\d\d", two.Out);
        Assert.Contains("Runs 500/500", two.Error);
        Csv.AssertSameBytes(scratch["one"], scratch["two"]);
        Csv.AssertSameBytes(scratch["one"], scratch["library"]);
    }

    [Fact]
    public async Task A_shortfall_of_reserve_is_shown_with_the_results()
    {
        var scenario = scratch.Write(
            "s.yaml",
            Given.LoneText("10, 50", "{type: generator, name: g, max_power: 5, cost: 20, max_reserve: 1}")
        );
        var run = await Command.Run(
            "run",
            scenario,
            "--out",
            scratch["out"],
            "--set",
            "market.reserve_requirement=2.5"
        );
        Assert.Contains("3.000 MWh a run short", run.Out);
        Assert.Contains("short of the requirement by 3.00 MWh", File.ReadAllText(scratch["out/report.html"]));
        (await Command.Run("run", scenario, "--out", scratch["other"], "--format", "xlsx")).AssertRefused(
            "--format: ",
            "'csv', 'parquet'"
        );
    }

    [Fact]
    public async Task A_run_depends_on_neither_the_number_of_runs_nor_the_order_of_the_microgrids()
    {
        await Study.RunAsync(Feeder, scratch["many"]);
        var stored = JsonNode.Parse(File.ReadAllText(scratch["many/scenario.json"]));
        stored["microgrids"] = new JsonArray([
            .. stored["microgrids"].AsArray().Reverse().Select(microgrid => microgrid.DeepClone()),
        ]);
        await Study.RunAsync(
            scratch.Write("reversed.json", stored.ToJsonString()),
            scratch["few"],
            new StudyOptions { Overrides = ["monte_carlo.runs=3"] }
        );
        Assert.Equal(
            File.ReadLines(scratch["many/runs.csv"]).Take(13).Order(),
            File.ReadLines(scratch["few/runs.csv"]).Order()
        );
    }

    [Fact]
    public async Task The_accounts_and_the_prices_can_be_recomputed_from_the_files()
    {
        var island = Paths.InRepository("scenarios/island");
        var options = new StudyOptions
        {
            Overrides = ["monte_carlo.runs=5", "time.days=1", "microgrids.resort.name='Côte \"Sud\", Nord'"],
            Efficiency = true,
        };
        var summary = JsonNode.Parse(await Study.RunAsync(island, scratch.Folder, options));
        var market = Csv.Read(scratch.Folder, "market.csv");
        var runs = Csv.Read(scratch.Folder, "runs.csv").Where(row => row["microgrid"] == "Côte \"Sud\", Nord").ToList();
        var sold = Csv.Read(scratch.Folder, "positions.csv")
            .Where(row => row["microgrid"] == runs[0]["microgrid"])
            .Select(row => row.Number("day_ahead_energy"));
        var cleared = (await Command.Run("clear", scratch["bids.csv"], "--reserve-requirement", "0.35", "--json"))
            .Json["periods"]
            .AsArray();

        Assert.Equal(
            runs[0].Number("day_ahead_revenue"),
            market
                .Where(row => row["market"] == "day_ahead")
                .Zip(sold, (row, energy) => row.Number("energy_price") * energy)
                .Sum(),
            1e-6
        );
        Assert.Equal(
            runs.Average(row => row.Number("profit")),
            (double)summary["microgrids"][2]["profit"]["mean"],
            1e-6
        );
        Near.Equal(
            market.Select(row => row.Number("energy_price")),
            cleared.Select(period => (double)period["energy_price"])
        );
        Assert.Equal(
            (double)summary["efficiency"][0]["optimum_cost"],
            (double)(await Command.Run("optimum", scratch["scenario.json"], "--json")).Json["cost"]
        );
        Assert.Equal(
            Csv.Read(scratch.Folder, "system.csv")[0].Number("cost"),
            (double)summary["efficiency"][0]["cost"]
        );
    }

    [Fact]
    public async Task Finished_results_survive_all_but_a_forced_study_that_finishes()
    {
        var scenario = scratch.Write("s.yaml", Given.LoneText("40", "{type: load, name: d, power: 1}"));
        await Study.RunAsync(scenario, scratch["out"]);
        var notes = scratch.Write("out/notes.txt", "mine");
        var before = Directory.GetFiles(scratch["out"]).ToDictionary(path => path, File.ReadAllText);

        (await Command.Spawn(["run", scenario, "--out", scratch["out"]])).AssertRefused(
            "already holds finished results",
            "--force"
        );
        var failing = new StudyOptions
        {
            Force = true,
            Overrides = ["grid.emission=400", "microgrids.m.emission_cap=1"],
        };
        await Assert.ThrowsAsync<InputException>(() => Study.RunAsync(scenario, scratch["out"], failing));
        Assert.Equal(before, Directory.GetFiles(scratch["out"]).ToDictionary(path => path, File.ReadAllText));

        await Study.RunAsync(
            scenario,
            scratch["out"],
            new StudyOptions { Force = true, Overrides = ["grid.day_ahead_price=70"] }
        );
        Assert.Equal(-70, Csv.Read(scratch["out"], "runs.csv")[0].Number("profit"));
        Assert.Equal("mine", File.ReadAllText(notes));
    }

    [Fact]
    public async Task Not_even_force_replaces_a_file_that_the_scenario_reads()
    {
        scratch.Write("market.csv", "time,p\n2025-07-01T00:00Z,1");
        var scenario = scratch.Write(
            "s.yaml",
            Given.LoneText("40", "{type: load, name: d, power: {file: market.csv, column: p}}")
        );
        var error = await Assert.ThrowsAsync<InputException>(() =>
            Study.RunAsync(scenario, scratch.Folder, new StudyOptions { Force = true })
        );
        Assert.Contains("market.csv: the study reads this file", error.Message);

        var own = scratch.Write("scenario.json", ScenarioWriter.ToJson(Given.File(scenario), Catalog.Default));
        error = await Assert.ThrowsAsync<InputException>(() =>
            Study.RunAsync(own, scratch.Folder, new StudyOptions { Force = true })
        );
        Assert.Contains("scenario.json: the study reads this file", error.Message);
    }

    [Fact]
    public async Task Sampled_prices_beyond_the_cap_and_unfinished_predispatch_each_give_one_warning()
    {
        var options = new StudyOptions
        {
            Overrides =
            [
                "market.predispatch_rounds=2",
                "grid.real_time_price={forecast: 0, error: {distribution: normal, sd: 400}}",
            ],
        };
        var warnings = JsonNode.Parse(await Study.RunAsync(Feeder, scratch.Folder, options))["warnings"].AsArray();
        Assert.Collection(
            warnings,
            first => Assert.Contains("stopped short of converging", (string)first),
            second => Assert.Contains("clipped", (string)second)
        );
    }

    [SkippableFact]
    public async Task A_real_German_week_replays_history_in_run_0()
    {
        var data = Paths.Shared("germany-2023");
        var summary = JsonNode.Parse(await Study.RunAsync(data, scratch.Folder));
        var real = Csv.Read(data, "market.csv")
            .ToDictionary(row => DateTimeOffset.Parse(row["time"], CultureInfo.InvariantCulture));
        double Real(Dictionary<string, string> row, string column) =>
            real[DateTimeOffset.Parse(row["time"], CultureInfo.InvariantCulture)].Number(column);
        var market = Csv.Read(scratch.Folder, "market.csv").ToLookup(row => row["market"]);
        var dispatch = Csv.Read(scratch.Folder, "dispatch.csv").ToLookup(row => row["microgrid"] + "/" + row["asset"]);

        Assert.Equal(167, market["real_time"].Count());
        Assert.All(market["real_time"], row =>
            Assert.Equal(Real(row, "imbalance_price_eur_per_mwh"), row.Number("wholesale_price"))
        );
        Assert.All(dispatch["village/mast"], row =>
            Assert.Equal(2 * 1.7e-5 * Real(row, "wind_onshore_actual_mw"), row.Number("available"), 1e-9)
        );
        Assert.All(dispatch["school/roof"], row =>
            Assert.Equal(0.8 * 1.6e-5 * Real(row, "solar_actual_mw"), row.Number("available"), 1e-9)
        );
        Assert.Equal(
            Csv.Read(scratch.Folder, "runs.csv")
                .Where(row => row["microgrid"] == "hospital")
                .Skip(1)
                .Average(row => row.Number("profit")),
            (double)summary["microgrids"][0]["profit"]["mean"],
            1e-6
        );

        // A diesel start costs far less than an hour's shortage. With unbounded columns, HiGHS missed that on 25 March.
        Assert.All(market["day_ahead"], row => Assert.Equal(0, row.Number("reserve_shortfall")));
    }
}
