using System.Text.Json.Nodes;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Tests.Cluster;

/// <summary>What a study stores, and how that takes the place of earlier results.</summary>
public sealed class StorageTests : IDisposable
{
    private static readonly string Starter = Paths.InRepository("scenarios/starter");
    private readonly Scratch scratch = new();

    [Fact]
    public async Task Keeping_only_profits_gives_the_same_summary_and_can_be_resumed()
    {
        StudyOptions Options(int runs) => new() { Overrides = [$"monte_carlo.runs={runs}"], DetailedRuns = 0 };
        var all = JsonNode.Parse(await Study.RunAsync(Starter, scratch["all"], Options(40)));
        await Study.RunAsync(Starter, scratch["few"], Options(9) with { ProfitsOnly = true });
        var mixed = await Assert.ThrowsAsync<InputException>(() =>
            Study.RunAsync(Starter, scratch["few"], Options(40) with { Resume = true })
        );
        var few = JsonNode.Parse(
            await Study.RunAsync(Starter, scratch["few"], Options(40) with { ProfitsOnly = true, Resume = true })
        );

        Assert.Contains("--keep profits", mixed.Message);
        Assert.Equal("profits", (string)few["keep"]);
        few["keep"] = "all";
        Assert.Equal(all.ToJsonString(), few.ToJsonString());
        Assert.Equal(
            File.ReadLines(scratch["all/runs.csv"]).Select(line => string.Join(',', line.Split(',')[..3])),
            File.ReadLines(scratch["few/runs.csv"])
        );
        Assert.Equal(0, (await Command.Run("report", scratch["few"])).Code);
    }

    [Theory]
    [InlineData("summary.json")]
    [InlineData("runs.csv")]
    [InlineData("periods.csv.partial")]
    public async Task A_file_that_another_program_holds_leaves_the_old_results_whole_and_the_new_ones_resumable(
        string held
    )
    {
        var changed = new StudyOptions { Overrides = ["monte_carlo.runs=6", "monte_carlo.seed=2"], Force = true };
        await Study.RunAsync(Starter, scratch["out"], new StudyOptions { Overrides = ["monte_carlo.runs=4"] });
        var old = Directory.GetFiles(scratch["out"]).ToDictionary(path => path, File.ReadAllText);
        var swap = new FileSwap(
            (from, to) =>
                File.Move(
                    Path.GetFileName(from) == held ? throw new IOException("It is in use.") : from,
                    to,
                    overwrite: true
                )
        );

        using (var folder = changed.Settings.Open(scratch["out"], ResultKind.Run, inputs: []))
        {
            await using var executor = new InProcessExecutor(Catalog.Default);
            await new StudyRun(
                executor,
                ScenarioReader.Load(Starter, changed.Overrides),
                changed.Settings,
                observer: null
            ).Into(folder, CancellationToken.None);
            Assert.Contains(
                "close any program",
                Assert.Throws<IOException>(() => ResultsFolder.FinishAll([folder], swap)).Message
            );
        }

        Assert.All(old, file => Assert.Equal(file.Value, File.ReadAllText(file.Key)));
        await Study.RunAsync(Starter, scratch["out"], changed with { Force = false, Resume = true });
        await Study.RunAsync(Starter, scratch["fresh"], changed);
        Csv.AssertSameBytes(scratch["fresh"], scratch["out"]);
    }

    [Fact]
    public void A_rename_outlasts_a_program_that_holds_the_file_for_a_moment()
    {
        var refusals = 3;
        var swap = new FileSwap(
            (from, to) => File.Move(refusals-- > 0 ? throw new UnauthorizedAccessException() : from, to)
        );

        swap.Rename(scratch.Write("a", "text"), scratch["b"]);

        Assert.Equal("text", File.ReadAllText(scratch["b"]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Columns_come_back_whole_however_their_rows_came_in(int seed)
    {
        var random = new Random(seed);
        var columns = Enumerable.Range(0, random.Next(1, 6)).Select(_ => new List<double>()).ToList();
        var store = new ColumnStore<double>(columns.Count, mostRows: 1000, blockBytes: random.Next(1, 400));
        for (var piece = 0; piece < 20; piece++)
        {
            var rows = random.Next(1, 30);
            var values = columns.ConvertAll(_ => Enumerable.Range(0, rows).Select(_ => random.NextDouble()).ToArray());
            store.Add([.. values.SelectMany(column => column)]);
            columns.Zip(values).ToList().ForEach(each => each.First.AddRange(each.Second));
        }

        Assert.All(columns, (column, k) => Assert.Equal(column, store.Column(k).SelectMany(piece => piece)));
    }

    public void Dispose() => scratch.Dispose();
}
