using System.Text.Json.Nodes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;

namespace MicrogridMarket.Benchmarks;

/// <summary>The speed workload: 100 microgrids with seven assets each, over a day.</summary>
internal static class Fleet
{
    public static string Path { get; } =
        System.IO.Path.Combine(BuiltTool.Root, "tests", "MicrogridMarket.Tests", "Fixtures", "fleet-100.json");

    public static Scenario Hundred { get; } = ScenarioReader.Load(Path).Scenario;

    /// <inheritdoc cref="DistinctAsJson"/>
    public static Scenario Distinct(int count) =>
        ScenarioReader.Parse(DistinctAsJson(count).ToJsonString(), Path).Scenario;

    /// <summary>
    /// A fleet like it of any size, on a feeder to match. No two microgrids have the same load, costs or battery. It
    /// has only the keys of that file, so every release can read it.
    /// </summary>
    public static JsonNode DistinctAsJson(int count)
    {
        var random = new Random(1);
        void Vary(JsonNode value) => value.ReplaceWith((double)value * (0.85 + (0.3 * random.NextDouble())));
        void Scale(JsonNode value) => value.ReplaceWith((double)value * count / 100);
        var fleet = JsonNode.Parse(File.ReadAllText(Path))!;
        var hundred = fleet["microgrids"]!.AsArray();
        JsonNode Varied(int k)
        {
            var microgrid = hundred[k % hundred.Count]!.DeepClone();
            microgrid["name"] = $"m{k}";
            foreach (var asset in microgrid["assets"]!.AsArray())
            {
                JsonNode?[] values = (string?)asset!["type"] switch
                {
                    "load" => [.. asset["power"]!["forecast"]!.AsArray()],
                    "generator" => [asset["cost"]!["linear"]],
                    "battery" => [asset["capacity"]],
                    _ => [],
                };
                Array.ForEach(values, value => Vary(value!));
            }

            return microgrid;
        }

        fleet["microgrids"] = new JsonArray([.. Enumerable.Range(0, count).Select(Varied)]);
        Scale(fleet["grid"]!["import_limit"]!);
        Scale(fleet["grid"]!["export_limit"]!);
        Scale(fleet["market"]!["reserve_requirement"]!);
        return fleet;
    }
}
