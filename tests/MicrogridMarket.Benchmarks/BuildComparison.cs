using System.Globalization;
using System.Text.Json.Nodes;

namespace MicrogridMarket.Benchmarks;

/// <summary>
/// Times this build against another, in turns. Each figure is the median of its rounds. Planning is the time that the
/// tool itself reports for that stage.
/// </summary>
/// <param name="tool">This build.</param>
/// <param name="other">The path of the other build's <c>mgmarket</c>.</param>
internal sealed class BuildComparison(BuiltTool tool, string other)
{
    private const int Rounds = 3;
    private const int RoundsOfShortStudies = 7;
    private const int FewRuns = 1000;
    private const int ManyRuns = 4000;

    private static readonly string[] Islands = ["island", "island-1", "lull-3"];
    private static readonly string[] VersionOne = ["--set", "version=1"];
    private static readonly string[] VersionTwo = ["--set", "version=2"];

    public void Small()
    {
        // The first start of a build leaves the note that makes later ones quicker.
        Array.ForEach([other, BuiltTool.Program], program => Run(program, Fleet.Path, runs: 1));
        Compare("Planning the fleet", RoundsOfShortStudies, program =>
            Run(program, Fleet.Path, runs: 1).PlanningSeconds
        );
        foreach (var name in Islands)
        {
            var path = Path.Combine(Path.GetDirectoryName(Fleet.Path)!, "operation", $"{name}.json");
            Compare($"Planning {name}", Rounds, program => Run(program, path, runs: 1, VersionOne).PlanningSeconds);
        }

        double Further(string program, string[] options) =>
            Run(program, Fleet.Path, ManyRuns, options).Seconds - Run(program, Fleet.Path, FewRuns, options).Seconds;
        Compare($"{ManyRuns - FewRuns:N0} further runs of the fleet", Rounds, program => Further(program, []));
        Compare("The same at version 2, against version 1", Rounds, program => Further(program, AtLatest(program)));

        var week = Write("week.json", MustRunWeek().ToJsonString());
        Compare("A week of 100 must-run units, start to exit", RoundsOfShortStudies, program =>
            Run(program, week, runs: 1).Seconds
        );
    }

    public void Large()
    {
        var fleet = Write("fleet.json", Fleet.DistinctAsJson(10_000).ToJsonString());
        Compare("10,000 distinct microgrids, 100 runs", rounds: 1, program =>
        {
            var timing = Run(program, fleet, runs: 100);
            Console.WriteLine($"    {program}: {timing}");
            return timing.Seconds;
        });

        var germany = Path.Combine(BuiltTool.Root, "..", "shared", "germany-2023");
        string[] days = ["--set", "time.start=2023-01-01T00:00:00+01:00", "--set", "time.days=181"];
        if (Directory.Exists(germany))
        {
            Compare("181 German days at version 2, against version 1", rounds: 1, program =>
                Run(program, germany, runs: 100, [.. days, .. AtLatest(program)]).Seconds
            );
        }
    }

    private static string[] AtLatest(string program) => program == BuiltTool.Program ? VersionTwo : VersionOne;

    /// <summary>An island with one load, and units of 1 MW whose costs rise from 10 to 109.</summary>
    private static JsonObject MustRunWeek()
    {
        static JsonObject Microgrid(string name, JsonObject asset) =>
            new() { ["name"] = name, ["assets"] = new JsonArray(asset) };
        static JsonObject Unit(int k) =>
            new()
            {
                ["type"] = "generator",
                ["name"] = "unit",
                ["max_power"] = 1,
                ["must_run"] = true,
                ["cost"] = 10 + k,
            };
        var demand = Enumerable.Range(0, 168).Select(t => (JsonNode)(50.5 + (30 * Math.Sin(2 * Math.PI * t / 24))));
        var load = new JsonObject
        {
            ["type"] = "load",
            ["name"] = "demand",
            ["power"] = new JsonArray([.. demand]),
        };
        return new JsonObject
        {
            ["version"] = 1,
            ["time"] = new JsonObject { ["start"] = "2025-01-06T00:00:00+00:00", ["days"] = 7 },
            ["microgrids"] = new JsonArray([
                .. Enumerable.Range(0, 100).Select(k => Microgrid($"unit{k}", Unit(k))),
                Microgrid("town", load),
            ]),
        };
    }

    private void Compare(string what, int rounds, Func<string, double> seconds)
    {
        var pairs = Enumerable
            .Range(0, rounds)
            .Select(_ => (Other: seconds(other), Own: seconds(BuiltTool.Program)))
            .ToList();
        double Median(Func<(double Other, double Own), double> figure) =>
            pairs.Select(figure).Order().ElementAt(rounds / 2);
        Console.WriteLine(
            $"{what}: {Median(pair => pair.Own):F2} s against {Median(pair => pair.Other):F2} s, "
                + $"which is {Median(pair => pair.Other / pair.Own):F2} times as fast"
        );
    }

    private BuiltTool.Timing Run(string program, string scenario, int runs, params string[] options) =>
        BuiltTool.Once(
            program,
            ["run", scenario, "--runs", runs.ToString(CultureInfo.InvariantCulture), .. options, .. tool.Out]
        );

    private string Write(string name, string text)
    {
        var path = Path.Combine(tool.Scratch, name);
        File.WriteAllText(path, text);
        return path;
    }
}
