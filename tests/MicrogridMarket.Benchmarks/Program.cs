using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace MicrogridMarket.Benchmarks;

internal static class Program
{
    public static int Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        using var tool = new BuiltTool();

        // A few iterations in this process are enough for operations this long.
        var config = DefaultConfig.Instance.AddJob(
            Job.ShortRun.WithWarmupCount(2).WithToolchain(InProcessEmitToolchain.Instance)
        );
        OrderedDictionary<string, Action> parts = new()
        {
            ["plans"] = () => BenchmarkRunner.Run<PlanBenchmarks>(config),
            ["market"] = () => BenchmarkRunner.Run<MarketBenchmarks>(config),
            ["baseline"] = PlainStudy.Compare,
            ["studies"] = () => WholeStudies.Fleet(tool),
            ["scale"] = () => WholeStudies.Scale(tool),
            ["papers"] = () => WholeStudies.Papers(tool),
            ["cluster"] = () => ClusterScaling.Measure(tool),
        };
        if (args.Except(parts.Keys).Any())
        {
            Console.Error.WriteLine($"Name any of {string.Join(", ", parts.Keys)}, or none for all.");
            return 2;
        }

        foreach (var name in args.Length > 0 ? args : [.. parts.Keys])
        {
            Console.WriteLine($"\n== {name}");
            parts[name]();
        }

        return 0;
    }
}
