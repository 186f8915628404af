using MicrogridMarket.Files.Results;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Files;

public sealed class ResultsFolderTests : IDisposable
{
    private const string OfARun = """{"format_version": 1, "command": "run"}""";

    private readonly Scratch scratch = new();

    [Fact]
    public void Force_replaces_the_earlier_results_but_neither_an_input_nor_another_file()
    {
        scratch.Write("summary.json", OfARun);
        Array.ForEach(["runs.csv", "scenario.json", "figures.csv"], name => scratch.Write(name, "old"));
        using var folder = new ResultsFolder(
            scratch.Folder,
            ResultKind.Sweep,
            Existing.Replace,
            [scratch["scenario.json"]]
        );
        folder.Create("sweep.csv");
        folder.Finish();
        Assert.Equal(
            ["figures.csv", "scenario.json", "summary.json", "sweep.csv"],
            Directory.GetFiles(scratch.Folder).Select(Path.GetFileName).Order()
        );
    }

    [Theory]
    [InlineData("summary.json", "finished results")]
    [InlineData("progress.partial", "an unfinished study")]
    public void A_comparison_does_not_resume_over_a_run(string name, string mention)
    {
        scratch.Write(name, OfARun);
        Assert.Contains(
            mention,
            Assert
                .Throws<InputException>(() =>
                    new ResultsFolder(scratch.Folder, ResultKind.Compare, Existing.Continue, [])
                )
                .Message
        );
        Assert.Equal([scratch[name]], Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public async Task Progress_outlasts_a_forced_study_whose_cluster_file_is_missing()
    {
        scratch.Write("progress.partial", "{}");
        (
            await Command.Run(
                "run",
                Paths.InRepository("scenarios/starter"),
                "--out",
                scratch.Folder,
                "--force",
                "--cluster",
                scratch["none.json"]
            )
        ).AssertRefused("none.json");
        Assert.True(File.Exists(scratch["progress.partial"]));
    }

    [Fact]
    public void An_earlier_studys_table_does_not_stand_in_for_a_lost_one()
    {
        scratch.Write("progress.partial", "{}");
        scratch.Write("bids.csv", "run,price\n0,1\n1,2\n");
        using var folder = new ResultsFolder(scratch.Folder, ResultKind.Run, Existing.Continue, []);
        Assert.Contains("missing", Assert.Throws<InputException>(() => folder.Continue("bids.csv", 14)).Message);
    }

    public void Dispose() => scratch.Dispose();
}
