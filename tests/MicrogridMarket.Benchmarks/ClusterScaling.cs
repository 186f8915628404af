using System.Diagnostics;
using System.Net;
using System.Text.Json;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;
using MicrogridMarket.Tests.Support;

namespace MicrogridMarket.Benchmarks;

/// <summary>
/// Runs a second on one silo and on two, each pinned to a core, with the client beside them. It needs Linux,
/// redis-server and taskset.
/// </summary>
internal static class ClusterScaling
{
    private const int Few = 500;
    private const int Many = 6500;

    public static void Measure(BuiltTool tool)
    {
        var port = SiloSetup.FreePort(IPAddress.Loopback);
        var file = Path.Combine(tool.Scratch, "cluster.json");
        var started = new List<Process>();
        File.WriteAllText(file, $$"""{"cluster_id": "benchmark", "redis": "127.0.0.1:{{port}}"}""");
        void Serve(string sign, string program, params string[] args)
        {
            started.Add(BuiltTool.Start(program, args));
            while (
                !(
                    started[^1].StandardOutput.ReadLine()
                    ?? throw new InvalidOperationException(started[^1].StandardError.ReadToEnd())
                ).Contains(sign, StringComparison.Ordinal)
            )
            {
                // Its other lines say nothing that matters here.
            }
        }

        try
        {
            Serve("Ready to accept", "redis-server", "--bind", "127.0.0.1", "--port", $"{port}", "--save", "");
            var rates = new List<double>();
            foreach (var core in (string[])["0", "1"])
            {
                // The difference of two studies leaves out planning and start-up. The first warms the silo up.
                Serve("ready", "taskset", "-c", core, BuiltTool.Program, "silo", "--config", file);
                BuiltTool.Timing Study(int runs, int repeats) =>
                    BuiltTool.Time(repeats, ["run", Fleet.Path, "--runs", $"{runs}", "--cluster", file, .. tool.Out]);
                Study(Few, 1);
                var few = Study(Few, 3);
                var many = Study(Many, 3);
                var client = (many.ProcessorSeconds - few.ProcessorSeconds) / (Many - Few);
                rates.Add((Many - Few) / (many.Seconds - few.Seconds));
                Console.WriteLine(
                    $"{rates.Count} silos: {rates[^1]:F0} runs a second. The client needs "
                        + $"{1000 * client:F3} ms a run, the time of {1 / client / rates[0]:F0} such cores."
                );
            }

            var batch = Fleet.Hundred.Run(Fleet.Hundred.Planned().Result, new Batch(0, 64, 0)).Result;
            Console.WriteLine(
                $"Two silos give {rates[1] / rates[0]:F2} times the runs of one. "
                    + "A run sends "
                    + $"{JsonSerializer.SerializeToUtf8Bytes(batch, ModelJson.Options).Length / 64:N0} "
                    + "bytes to the client."
            );
        }
        catch (System.ComponentModel.Win32Exception error)
        {
            Console.WriteLine($"Skipped: {error.Message}");
        }
        finally
        {
            started.ForEach(process => process.Kill());
        }
    }
}
