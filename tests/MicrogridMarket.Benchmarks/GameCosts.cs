using MicrogridMarket.Files.Scenarios;

namespace MicrogridMarket.Benchmarks;

/// <summary>What <c>share</c> and <c>equilibrium</c> cost, as multiples of one study of six microgrids.</summary>
internal static class GameCosts
{
    private const string Runs = "200";

    public static void Measure(BuiltTool tool)
    {
        var fleet = Path.Combine(tool.Scratch, "six.json");
        File.WriteAllText(fleet, ScenarioWriter.ToJson(Fleet.Distinct(6), Catalog.Default));
        foreach (
            var (name, path) in new[]
            {
                ("The energy community", "scenarios/energy-community"),
                ("Six of the fleet", fleet),
            }
        )
        {
            var one = BuiltTool.Time(3, ["run", path, "--runs", Runs, .. tool.Out]);
            Console.WriteLine($"{name}, run: {one}");
            foreach (var command in (string[])["share", "equilibrium"])
            {
                var timing = BuiltTool.Time(1, [command, path, "--runs", Runs, .. tool.Out]);
                Console.WriteLine($"{name}, {command}: {timing} ({timing.Seconds / one.Seconds:F1} x)");
            }
        }
    }
}
