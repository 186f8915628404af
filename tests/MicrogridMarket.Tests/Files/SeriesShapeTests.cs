using System.Globalization;
using System.Text.Json.Nodes;
using Xunit.Abstractions;

namespace MicrogridMarket.Tests.Files;

public class SeriesShapeTests(ITestOutputHelper output)
{
    private const int FilesForASeed = 600;

    public static TheoryData<int> Seeds => Given.Seeds(1);

    public static TheoryData<string> Cases => [.. Expected.Select(known => (string)known["file"])];

    private static JsonArray Expected =>
        JsonNode.Parse(File.ReadAllText(Paths.Fixture("series/expected.json"))).AsArray();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_file_of_a_known_shape_gives_its_known_values(string file)
    {
        var known = Expected.Single(each => (string)each["file"] == file);
        var options = known["args"].AsArray().Select(arg => (string)arg);
        var series = (await Command.Run(["series", Paths.Fixture($"series/{file}"), "--json", .. options])).Json;
        var values = series["values"].Numbers();

        Assert.Equal((string)known["start"], ((string)series["start"])?.Remove(16, 3));
        Assert.Equal((int?)known["step_minutes"], (int?)series["step_minutes"]);
        Assert.Equal((int)known["count"], values.Length);
        Near.Equal([.. known["first_three"].Numbers(), (double)known["sum"]], [.. values[..3], values.Sum()]);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_series_in_any_mix_of_shapes_is_read_right_or_refused(int seed)
    {
        var refused = new List<string>();
        var wrong = new List<string>();
        foreach (var number in Enumerable.Range(FilesForASeed * seed, FilesForASeed))
        {
            using var scratch = new Scratch();
            var export = new RandomExport(number, scratch);
            var read = await Command.Run(export.Arguments);
            var isRight =
                read.Code == 0
                && (string)read.Json["start"] is { } start
                && DateTimeOffset.Parse(start, CultureInfo.InvariantCulture) == export.Start
                && (int)read.Json["step_minutes"] == export.StepMinutes
                && read.Json["values"].Numbers().SequenceEqual(export.Values);
            if (!isRight)
            {
                (read.Code == 2 ? refused : wrong).Add(
                    $"File {number}: {export}\n{read.Error}{read.Out[..Math.Min(read.Out.Length, 80)]}"
                );
            }
        }

        output.WriteLine($"{refused.Count} refused:\n{string.Join('\n', refused)}");
        Assert.True(wrong.Count == 0, $"{wrong.Count} wrong:\n{string.Join('\n', wrong)}");
        Assert.True(refused.Count <= 0.05 * FilesForASeed, $"{refused.Count} refused");
    }
}
