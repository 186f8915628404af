using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Benchmarks;

internal static class Program
{
    public static int Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        switch (args)
        {
            case ["against", var other, .. var size] when size is [] or ["large"]:
                using (var own = new BuiltTool())
                {
                    var comparison = new BuildComparison(own, Path.GetFullPath(other));
                    Action measure = size is [] ? comparison.Small : comparison.Large;
                    measure();
                }

                return 0;
            case [StandInSilos.Command, var file]:
                StandInSilos.Serve(file).Wait();
                return 0;
            case [ClientCapacity.Command, var file, var folder, var keep, var runs]:
                ClientCapacity
                    .RunStudy(file, folder, Enum.Parse<Keep>(keep), int.Parse(runs, CultureInfo.InvariantCulture))
                    .Wait();
                return 0;
        }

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
            ["network"] = () => NetworkCosts.Measure(tool),
            ["games"] = () => GameCosts.Measure(tool),
            ["vehicles"] = FleetCosts.Measure,
            ["python"] = BuiltTool.RunPythonBenchmark,
            ["papers"] = () => WholeStudies.Papers(tool),
            ["cluster"] = () => ClusterScaling.Measure(tool),
            ["capacity"] = () => ClientCapacity.Measure(tool),
        };
        if (args.Except(parts.Keys).Any())
        {
            Console.Error.WriteLine($"Name any of {string.Join(", ", parts.Keys)}, or none for all.");
            Console.Error.WriteLine("Or give `against`, the path of another build's mgmarket, and perhaps `large`.");
            return 2;
        }

        foreach (var name in args.Length > 0 ? args : [.. parts.Keys])
        {
            Console.WriteLine($"\n== {name}");
            try
            {
                parts[name]();
            }
            catch (System.ComponentModel.Win32Exception error)
            {
                // A program that this part needs is absent.
                Console.WriteLine($"Skipped: {error.Message}");
            }
        }

        return 0;
    }
}
