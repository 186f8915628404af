using System.Text.Json.Nodes;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;
using MicrogridMarket.Studies.Execution;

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
        await Study.RunAsync(Scenario, scratch["whole"], Options(30));
        await Study.RunAsync(Scenario, scratch["parts"], Options(2) with { Parquet = parquet });
        Assert.Equal(parquet, File.Exists(scratch["parts/runs.parquet"]) && !File.Exists(scratch["parts/runs.csv"]));
        await Study.RunAsync(Scenario, scratch["parts"], Options(4) with { Resume = true });
        Assert.Equal(parquet, File.Exists(scratch["parts/runs.parquet"]));
        await Study.RunAsync(Scenario, scratch["parts"], Options(30) with { Resume = true, Parquet = false });

        Csv.AssertSameBytes(scratch["whole"], scratch["parts"]);
    }

    [Theory]
    [InlineData("Planning days", false)]
    [InlineData("Planning days", true)]
    [InlineData("Runs", false)]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_study_that_a_full_disk_stops_goes_on_from_what_is_whole(string stage, bool isIsland)
    {
        // An island's pre-dispatch also needs the prices of the day before.
        var path = isIsland ? Paths.Fixture("operation/island.json") : Scenario;
        var options = Options(700);
        await Study.RunAsync(path, scratch["whole"], options);
        await using (
            var executor = await GrainExecutor.Connect(
                clusterFile: null,
                Catalog.Default,
                mayBeTraced: false,
                CancellationToken.None
            )
        )
        {
            using var folder = new ResultsFolder(scratch["parts"], ResultKind.Run, Existing.Refuse, []);
            var study = new StudyRun(
                executor,
                ScenarioReader.Load(path, options.Overrides),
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
            (await Assert.ThrowsAsync<InputException>(() => Study.RunAsync(path, scratch["parts"], options))).Message
        );
        await Study.RunAsync(path, scratch["parts"], options with { Resume = true });
        Csv.AssertSameBytes(scratch["whole"], scratch["parts"]);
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

    [Fact]
    public async Task Optima_that_were_found_are_not_sought_again()
    {
        var loaded = ScenarioReader.Load(Paths.InRepository("scenarios/starter"), ["monte_carlo.runs=4"]);
        async Task Run(string name, bool resume, IStudyObserver observer)
        {
            var settings = new RunSettings
            {
                DetailedRuns = 3,
                Efficiency = true,
                Resume = resume,
            };
            await using var executor = new InProcessExecutor(Catalog.Default);
            using var folder = settings.Open(scratch[name], ResultKind.Run, inputs: []);
            await new StudyRun(executor, loaded, settings, observer).Into(folder, CancellationToken.None);
            folder.Finish();
        }

        var resumed = new FirstReports();
        await Run("whole", resume: false, observer: null);
        await Assert.ThrowsAsync<UnfinishedException>(() => Run("parts", resume: false, new FullDisk("Optima")));
        await Run("parts", resume: true, resumed);

        Assert.Equal(1, resumed.Done["Optima"]);
        Csv.AssertSameBytes(scratch["whole"], scratch["parts"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stopped_sweep_goes_on_from_its_finished_cases(bool ofSchedules)
    {
        async Task Run(string name, Existing existing, IStudyObserver observer, string values = "0,5,20")
        {
            var sweep = new Sweep(
                Paths.InRepository("scenarios/starter"),
                ["monte_carlo.runs=6"],
                [SweepAxis.Parse($"grid.import_fee={values}", isScale: false)]
            );
            await using var executor = new InProcessExecutor(Catalog.Default);
            using var folder = new ResultsFolder(scratch[name], ResultKind.Sweep, existing, []);
            sweep.Folder = folder;
            var table = await (
                ofSchedules
                    ? sweep.Schedule(executor, "campus", allDays: false, observer, CancellationToken.None)
                    : sweep.Run(executor, observer, CancellationToken.None)
            );
            table.Write(folder);
            folder.Finish();
        }

        var resumed = new FirstReports();
        await Run("whole", Existing.Refuse, observer: null);
        await Assert.ThrowsAsync<UnfinishedException>(() => Run("parts", Existing.Refuse, new FullDisk("Cases")));
        var other = await Assert.ThrowsAsync<InputException>(() =>
            Run("parts", Existing.Continue, observer: null, "0,6,20")
        );
        await Run("parts", Existing.Continue, resumed);

        Assert.Contains("other cases", other.Message);
        Assert.Equal(1, resumed.Done["Cases"]);
        Assert.Equal(
            Directory.GetFiles(scratch["whole"]).Order().Select(File.ReadAllText),
            Directory.GetFiles(scratch["parts"]).Order().Select(File.ReadAllText)
        );
    }

    [Fact]
    public async Task A_comparison_that_was_begun_with_force_is_resumed_as_one_that_replaces()
    {
        async Task Compare(
            string name,
            int seed,
            RunSettings settings,
            IStudyObserver? observer,
            params string[] labels
        )
        {
            var loaded = ScenarioReader.Load(
                Paths.InRepository("scenarios/starter"),
                ["monte_carlo.runs=4", $"monte_carlo.seed={seed}"]
            );
            await using var executor = new InProcessExecutor(Catalog.Default);
            using var comparison = new StrategyComparison(
                loaded,
                [.. labels.Select(label => (label, loaded.Scenario.Microgrids[0].Strategy))],
                [0],
                scratch[name],
                settings
            );
            await comparison.Run(executor, settings, observer, CancellationToken.None);
        }

        await Compare("whole", seed: 2, new RunSettings(), observer: null, "one", "two");
        await Compare("parts", seed: 1, new RunSettings { Parquet = true }, observer: null, "one", "two", "three");
        await Assert.ThrowsAsync<UnfinishedException>(() =>
            Compare("parts", seed: 2, new RunSettings { Force = true }, new FullDisk("one: Runs"), "one", "two")
        );
        await Compare("parts", seed: 2, new RunSettings { Resume = true }, observer: null, "one", "two");

        Csv.AssertSameBytes(scratch["whole/one"], scratch["parts/one"]);
        Csv.AssertSameBytes(scratch["whole/two"], scratch["parts/two"]);
        Assert.Equal(
            File.ReadAllText(scratch["whole/differences.csv"]),
            File.ReadAllText(scratch["parts/differences.csv"])
        );
        Assert.Empty(Directory.GetFiles(scratch["parts"], "*.partial", SearchOption.AllDirectories));
    }

    [Fact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_study_that_finds_no_room_for_its_temporary_file_is_resumed_with_the_right_sums()
    {
        var path = scratch.Write(
            "s.yaml",
            $$"""
            version: 2
            time: { {{Given.Start}}, periods: 1 }
            grid: {day_ahead_price: 50}
            microgrids:
              - name: m
                count: 20
                assets: [{type: load, name: d, power: {forecast: 1, error: {distribution: normal, sd: 0.2} } }]
            """
        );
        string[] study = ["run", path, "--runs", "60000", "--keep", "profits", "--out"];

        var stopped = await Command.Spawn(
            [.. study, scratch["parts"]],
            environment: [("TMPDIR", scratch["absent"]), ("TMP", scratch["absent"])]
        );
        await Command.Spawn([.. study, scratch["parts"], "--resume"]);
        await Command.Spawn([.. study, scratch["whole"]]);

        Assert.Contains("TMPDIR", stopped.Error);
        Csv.AssertSameBytes(scratch["whole"], scratch["parts"]);
    }

    public void Dispose() => scratch.Dispose();

    private static StudyOptions Options(int runs) =>
        new() { Overrides = [$"monte_carlo.runs={runs}", "time.days=2"], DetailedRuns = 3 };

    /// <summary>Notes how much of each stage was done when it was first reported.</summary>
    private sealed class FirstReports : IStudyObserver
    {
        public Dictionary<string, int> Done { get; } = [];

        public void Advance(string stage, int done, int total) => Done.TryAdd(stage, done);

        public void Warn(string warning) { }
    }

    private sealed class FullDisk(string at) : IStudyObserver
    {
        public void Advance(string stage, int done, int total) =>
            _ = stage == at && done > 0 ? throw new IOException("No space left on device") : 0;

        public void Warn(string warning) { }
    }
}
