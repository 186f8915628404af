using System.Diagnostics;
using System.Net;
using MicrogridMarket.Cluster.Hosting;

namespace MicrogridMarket.Benchmarks;

/// <summary>A Redis on loopback, and the processes that use it. It needs redis-server.</summary>
internal sealed class LoopbackCluster : IDisposable
{
    private readonly List<Process> started = [];

    public LoopbackCluster(BuiltTool tool)
    {
        var port = SiloSetup.FreePort(IPAddress.Loopback);
        File = Path.Combine(tool.Scratch, "cluster.json");
        System.IO.File.WriteAllText(File, $$"""{"cluster_id": "benchmark", "redis": "127.0.0.1:{{port}}"}""");
        Serve("Ready to accept", "redis-server", "--bind", "127.0.0.1", "--port", $"{port}", "--save", "");
    }

    /// <summary>Its cluster file.</summary>
    public string File { get; }

    /// <summary>Starts a program, and waits until it prints a sign.</summary>
    public void Serve(string sign, string program, params string[] args)
    {
        var process = BuiltTool.Start(program, args);
        started.Add(process);
        string NextLine() =>
            process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(process.StandardError.ReadToEnd());
        while (!NextLine().Contains(sign, StringComparison.Ordinal))
        {
            // Its other lines say nothing that matters here.
        }
    }

    public void Dispose() => started.ForEach(process => process.Kill());
}
