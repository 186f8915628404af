namespace MicrogridMarket.Benchmarks;

/// <summary>
/// Runs a second on one silo and on two, each pinned to a core, with the client beside them. It needs Linux and
/// taskset.
/// </summary>
internal static class ClusterScaling
{
    private const int Few = 2000;
    private const int Many = 12_000;

    public static void Measure(BuiltTool tool)
    {
        using var cluster = new LoopbackCluster(tool);
        BuiltTool.Timing Study(int runs, string keep) =>
            BuiltTool.Time(
                1,
                ["run", Fleet.Path, "--runs", $"{runs}", "--keep", keep, "--cluster", cluster.File, .. tool.Out]
            );
        foreach (var core in (int[])[0, 1])
        {
            // The first study warms the silo up.
            cluster.Serve("ready", "taskset", "-c", $"{core}", BuiltTool.Program, "silo", "--config", cluster.File);
            Study(Few, "all");
            foreach (var keep in (string[])["all", "profits"])
            {
                // The difference of two studies leaves out planning and start-up.
                var few = Study(Few, keep);
                var many = Study(Many, keep);
                var client = (many.ProcessorSeconds - few.ProcessorSeconds) / (Many - Few);
                Console.WriteLine(
                    $"{core + 1} silos, --keep {keep}: {(Many - Few) / (many.Seconds - few.Seconds):F0} runs a second. "
                        + $"The client needs {1000 * client:F3} ms a run."
                );
            }
        }
    }
}
