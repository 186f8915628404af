using static MicrogridMarket.Benchmarks.BuiltTool;

namespace MicrogridMarket.Benchmarks;

/// <summary>Whole commands, from process start to exit.</summary>
internal static class WholeStudies
{
    public static void Fleet(BuiltTool tool)
    {
        string[] run = ["run", Benchmarks.Fleet.Path, .. tool.Out];
        Console.WriteLine(
            "schedule, one microgrid: "
                + $"{Time(7, "schedule", "tests/MicrogridMarket.Tests/Fixtures/schedule/plain.yaml")}"
        );
        Console.WriteLine(
            $"Start-up, as the starter with 1 run: {Time(3, ["run", "scenarios/starter", "--runs", "1", .. tool.Out])}"
        );
        var thousand = Time(5, [.. run, "--runs", "1000"]);
        var more = Time(1, [.. run, "--runs", "10000"]);
        var each = (more.Seconds - thousand.Seconds) / 9000;
        Console.WriteLine($"Fleet, 1,000 runs: {thousand}");
        Console.WriteLine(
            $"Fleet, 10,000 runs: {more}, which is {more.Megabytes / thousand.Megabytes:F2} times the memory"
        );
        Console.WriteLine($"One more run: {1000 * each:F2} ms, or {1 / each:F0} runs a second");

        // In turns, since the machine drifts.
        var ratios = Enumerable
            .Range(0, 7)
            .Select(_ =>
                Time(1, [.. run, "--runs", "4000", "--telemetry", "console"]).Seconds
                / Time(1, [.. run, "--runs", "4000"]).Seconds
            )
            .Order()
            .ToList();
        Console.WriteLine(
            $"With all telemetry, 4,000 runs take {ratios[3]:F3} times "
                + $"as long ({ratios[0]:F3} to {ratios[^1]:F3} in 7 pairs)"
        );
    }

    public static void Scale(BuiltTool tool)
    {
        foreach (var (count, runs) in new[] { (100, 1000), (1000, 1000), (10_000, 100) })
        {
            var path = Path.Combine(tool.Scratch, "fleet.json");
            File.WriteAllText(path, Benchmarks.Fleet.DistinctAsJson(count).ToJsonString());
            Console.WriteLine(
                $"{count:N0} distinct microgrids, {runs:N0} runs: "
                    + $"{Time(1, ["run", path, "--runs", $"{runs}", .. tool.Out])}"
            );
        }

        var germany = Path.Combine(Root, "..", "shared", "germany-2023");
        Console.WriteLine(
            !Directory.Exists(germany)
                ? "The German scenario is skipped: ../shared is absent."
                : $"The German week: {Time(3, ["run", germany, .. tool.Out])}; "
                    + "all 181 days: "
                    + Time(
                        1,
                        [
                            "run",
                            germany,
                            "--set",
                            "time.start=2023-01-01T00:00:00+01:00",
                            "--set",
                            "time.days=181",
                            .. tool.Out,
                        ]
                    )
        );
    }

    public static void Papers(BuiltTool tool)
    {
        foreach (
            var paper in Directory
                .GetDirectories(Path.Combine(Root, "papers"))
                .Select(path => Path.GetFileName(path))
                .Order()
        )
        {
            Console.WriteLine($"reproduce {paper}: {Time(1, ["reproduce", paper, .. tool.Out])}");
        }
    }
}
