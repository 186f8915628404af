using System.Diagnostics;
using MicrogridMarket.Cli;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;
using MicrogridMarket.Studies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Benchmarks;

/// <summary>
/// What the runs of fleet-100 cost a client whose silos are <see cref="StandInSilos"/>, and never keep it waiting.
/// </summary>
internal static class ClientCapacity
{
    /// <summary>Measures each study in a process of its own, which has this as its first argument.</summary>
    public const string Command = "client";

    public static void Measure(BuiltTool tool)
    {
        using var cluster = new LoopbackCluster(tool);
        var self = Environment.ProcessPath!;
        cluster.Serve("ready", self, StandInSilos.Command, cluster.File);

        // The first study of each kind has the stand-ins make their results.
        (Keep Keep, int Runs)[] studies =
        [
            (Keep.All, 65_536),
            (Keep.All, 65_536),
            (Keep.All, 262_144),
            (Keep.Profits, 262_144),
            (Keep.Profits, 262_144),
            (Keep.Profits, 1_048_576),
        ];
        foreach (var (keep, runs) in studies)
        {
            using var client = BuiltTool.Start(self, Command, cluster.File, tool.Out[1], $"{keep}", $"{runs}");
            Console.Write(client.StandardOutput.ReadToEnd() + client.StandardError.ReadToEnd());
        }
    }

    /// <summary>Runs a whole study into a folder, with its summary and its report.</summary>
    public static async Task RunStudy(string clusterFile, string path, Keep keep, int runs)
    {
        using var watch = HeapWatch.Start();
        var loaded = ScenarioReader.Load(Fleet.Path, [$"monte_carlo.runs={runs}"]);
        var settings = new RunSettings
        {
            Force = true,
            Keep = keep,
            DetailedRuns = 0,
        };
        await using var executor = new PlansHere(
            await GrainExecutor.Connect(clusterFile, Catalog.Default, mayBeTraced: false, CancellationToken.None)
        );
        using var folder = settings.Open(path, ResultKind.Run, inputs: []);
        await new StudyRun(executor, loaded, settings, observer: null).Into(folder, CancellationToken.None);
        folder.Finish();

        using var process = Process.GetCurrentProcess();
        var seconds = Stopwatch.GetElapsedTime(executor.RunsBegan.Timestamp).TotalSeconds;
        var processor = Environment.CpuUsage.TotalTime - executor.RunsBegan.Processor;
        Console.WriteLine(
            $"--keep {Checkpoint.NameOf(keep)}, {runs:N0} runs: {runs / seconds:N0} a second, "
                + $"{processor.TotalMilliseconds / runs:F4} ms of the client's processor each, "
                + $"{process.PeakWorkingSet64 / 1e6:F0} MB."
        );
    }

    /// <summary>The stand-ins cannot plan, so this process does.</summary>
    private sealed class PlansHere(IStudyExecutor cluster) : IStudyExecutor
    {
        public (long Timestamp, TimeSpan Processor) RunsBegan { get; private set; }

        public Catalog Catalog => cluster.Catalog;

        public IAsyncEnumerable<StudyPlans> Plan(
            Scenario scenario,
            IReadOnlyList<StudyPlans> earlierDays,
            CancellationToken cancellation
        ) => new InProcessExecutor(Catalog).Plan(scenario, earlierDays, cancellation);

        public IAsyncEnumerable<RunDigest> Run(
            Scenario scenario,
            Plan[] plans,
            RunRange runs,
            DigestLayout layout,
            CancellationToken cancellation
        )
        {
            RunsBegan = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
            return cluster.Run(scenario, plans, runs, layout, cancellation);
        }

        public void Publish(StudyProgress progress) => cluster.Publish(progress);

        public IAsyncEnumerable<Revision> Revise(
            IReadOnlyList<(Scenario Own, RevisionRequest Request)> work,
            CancellationToken cancellation
        ) => cluster.Revise(work, cancellation);

        public IAsyncEnumerable<ScheduleOutcome> Schedule(
            IReadOnlyList<Scenario> scenarios,
            bool allDays,
            CancellationToken cancellation
        ) => cluster.Schedule(scenarios, allDays, cancellation);

        public ValueTask DisposeAsync() => cluster.DisposeAsync();
    }
}
