using System.Globalization;
using System.Text.Json.Nodes;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Reports;

namespace MicrogridMarket.Tests.Files;

/// <summary>
/// A scenario and its results as version 1 of the formats stores them. Never write these fixtures again.
/// </summary>
public class FormatOneTests
{
    [Theory]
    [InlineData("format-1/scenario.yaml")]
    [InlineData("format-1/results")]
    public async Task A_stored_scenario_runs_and_gives_every_stored_file_key_and_column(string path)
    {
        using var scratch = new Scratch();
        var stored = Paths.Fixture("format-1/results");
        var summary = JsonNode.Parse(await Study.RunAsync(Paths.Fixture(path), scratch.Folder));
        Assert.Superset(
            Keys(JsonNode.Parse(File.ReadAllText(Path.Combine(stored, "summary.json")))).ToHashSet(),
            Keys(summary).ToHashSet()
        );
        foreach (var name in Directory.GetFiles(stored, "*.csv").Select(Path.GetFileName))
        {
            Assert.Superset(
                Csv.Read(stored, name)[0].Keys.ToHashSet(),
                Csv.Read(scratch.Folder, name)[0].Keys.ToHashSet()
            );
        }
    }

    [Fact]
    public async Task Stored_results_open_whole()
    {
        using var scratch = new Scratch();
        Array.ForEach(Directory.GetFiles(Paths.Fixture("format-1/results")), file =>
            File.Copy(file, scratch[Path.GetFileName(file)])
        );
        Assert.Equal(0, (await Command.Run("report", scratch.Folder)).Code);
        var mean = Csv.Read(scratch.Folder, "runs.csv")
            .Where(row => row["microgrid"] == "hub")
            .Average(row => row.Number("profit"));
        Assert.All([mean.ToString("N2", CultureInfo.InvariantCulture), "Heat at hub", "Supply and demand"], text =>
            Assert.Contains(text, File.ReadAllText(scratch["report.html"]))
        );
        Assert.Equal(0, (await Command.Run("clear", scratch["bids.csv"])).Code);
    }

    private static IEnumerable<string> Keys(JsonNode node) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field =>
                Keys(field.Value).Select(key => $"{field.Key}.{key}").Append(field.Key)
            ),
            JsonArray items => items.SelectMany(Keys),
            _ => [],
        };
}
