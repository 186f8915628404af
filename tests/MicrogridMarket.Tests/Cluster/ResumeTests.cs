using System.Text.Json.Nodes;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Tests.Cluster;

public sealed class ResumeTests : IDisposable
{
    private static readonly string Scenario = Paths.InRepository("scenarios/harbour-town");

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task Runs_added_to_a_finished_study_give_the_files_of_one_longer_study(bool parquet)
    {
        var whole = JsonNode.Parse(await Study.RunAsync(Scenario, scratch["whole"], Options(30)));
        await Study.RunAsync(Scenario, scratch["parts"], Options(2) with { Parquet = parquet });
        Assert.Equal(parquet, File.Exists(scratch["parts/runs.parquet"]) && !File.Exists(scratch["parts/runs.csv"]));
        await Study.RunAsync(Scenario, scratch["parts"], Options(4) with { Resume = true });
        Assert.Equal(parquet, File.Exists(scratch["parts/runs.parquet"]));
        var parts = JsonNode.Parse(
            await Study.RunAsync(Scenario, scratch["parts"], Options(30) with { Resume = true, Parquet = false })
        );

        Csv.AssertSameBytes(scratch["whole"], scratch["parts"], "*.csv");
        Assert.Equal(Directory.GetFiles(scratch["whole"]).Length, Directory.GetFiles(scratch["parts"]).Length);
        Assert.Equal(
            (double)whole["microgrids"][1]["profit"]["sd"],
            (double)parts["microgrids"][1]["profit"]["sd"],
            1e-9
        );
        Assert.All(whole["market"].AsObject(), measure =>
            Assert.Equal((double)measure.Value, (double)parts["market"][measure.Key], 1e-9)
        );
    }

    [Theory]
    [InlineData("Planning days")]
    [InlineData("Runs")]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_study_that_a_full_disk_stops_goes_on_from_what_is_whole(string stage)
    {
        var options = Options(700);
        await Study.RunAsync(Scenario, scratch["whole"], options);
        await using (
            var executor = await GrainExecutor.Connect(clusterFile: null, Catalog.Default, CancellationToken.None)
        )
        {
            using var folder = new ResultsFolder(scratch["parts"], ResultKind.Run, Existing.Refuse, []);
            var study = new StudyRun(
                executor,
                ScenarioReader.Load(Scenario, options.Overrides),
                options.Settings with
                {
                    StorePlansAfter = TimeSpan.Zero,
                },
                new FullDisk(stage)
            );
            await Assert.ThrowsAsync<UnfinishedException>(() => study.Into(folder, CancellationToken.None));
        }

        Assert.All(Directory.GetFiles(scratch["parts"]), file => Assert.EndsWith(".partial", file));
        File.AppendAllText(scratch["parts/runs.csv.partial"], "699,half a ro");
        File.AppendAllText(scratch["parts/plans.partial"], "{\"Plans\":[");
        Assert.Contains(
            "--resume",
            (
                await Assert.ThrowsAsync<InputException>(() => Study.RunAsync(Scenario, scratch["parts"], options))
            ).Message
        );
        await Study.RunAsync(Scenario, scratch["parts"], options with { Resume = true });
        Csv.AssertSameBytes(scratch["whole"], scratch["parts"], "*.csv");
    }

    [Theory]
    [InlineData("monte_carlo.seed=2", 3, "another scenario or seed")]
    [InlineData("grid.import_fee=13", 3, "another scenario or seed")]
    [InlineData("monte_carlo.runs=3", 3, "has 5 runs already")]
    [InlineData("name=harbour-town", 1, "--detail 3")]
    public async Task A_changed_study_is_refused_and_nothing_is_lost(string change, int detail, string mention)
    {
        var summary = await Study.RunAsync(Scenario, scratch["out"], Options(5));
        var changed = Options(9) with { Resume = true, DetailedRuns = detail };
        Assert.Contains(
            mention,
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    Study.RunAsync(
                        Scenario,
                        scratch["out"],
                        changed with
                        {
                            Overrides = [.. changed.Overrides, change],
                        }
                    )
                )
            ).Message
        );
        Assert.Equal(summary, File.ReadAllText(scratch["out/summary.json"]));
        Assert.Empty(Directory.GetFiles(scratch["out"], "*.partial"));
    }

    [Fact]
    public async Task So_is_one_whose_own_copy_of_the_scenario_was_edited()
    {
        await Study.RunAsync(Scenario, scratch["out"], Options(2));
        var copy = JsonNode.Parse(File.ReadAllText(scratch["out/scenario.json"]));
        copy["grid"]["import_fee"] = 13;
        scratch.Write("out/scenario.json", copy.ToJsonString());
        Assert.Contains(
            "another scenario",
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    Study.RunAsync(scratch["out"], scratch["out"], Options(4) with { Resume = true })
                )
            ).Message
        );
    }

    [Fact]
    public async Task A_comparison_may_gain_a_strategy_but_not_lose_one()
    {
        var scenario = scratch.Write(
            "s.yaml",
            Given.LoneText("10, 50", "{type: generator, name: g, max_power: 5, cost: 20}")
        );
        Task<Command> Compare(params string[] labels) =>
            Command.Run([
                "compare",
                scenario,
                "--out",
                scratch["out"],
                "--resume",
                "--json",
                .. labels.SelectMany(label => new[] { "--strategy", label }),
            ]);
        Assert.Equal(2, (await Compare("deterministic", "robust")).Json["strategies"].AsArray().Count);
        (await Compare("deterministic", "opportunistic")).AssertRefused("also has 'robust'");
        Assert.Equal(3, (await Compare("deterministic", "robust", "opportunistic")).Json["strategies"].AsArray().Count);
    }

    public void Dispose() => scratch.Dispose();

    private static StudyOptions Options(int runs) =>
        new() { Overrides = [$"monte_carlo.runs={runs}", "time.days=2"], DetailedRuns = 3 };

    private sealed class FullDisk(string at) : IStudyObserver
    {
        public void Advance(string stage, int done, int total) =>
            _ = stage == at && done > 0 ? throw new IOException("No space left on device") : 0;

        public void Warn(string warning) { }
    }
}
