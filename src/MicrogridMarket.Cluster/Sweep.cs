using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Cluster;

/// <summary>Solves or runs a scenario for each combination of some keys' values. The seed is the same in all, and so are the draws.</summary>
internal sealed class Sweep
{
    // A case plans on all cores only now and then, so a second one fills the gaps.
    private const int StudiesAtOnce = 2;

    private readonly IReadOnlyList<SweepAxis> axes;
    private readonly List<(string[] Values, LoadedScenario Loaded)> cases;

    /// <summary>Reads every case, so that a bad value stops the sweep before it starts.</summary>
    public Sweep(string path, IEnumerable<string> overrides, IReadOnlyList<SweepAxis> axes)
    {
        this.axes = axes;
        var load = ScenarioReader.Open(path);
        cases = SweepAxis.Cases(axes).ConvertAll(values => (values, load([.. overrides, .. axes.Zip(values).SelectMany(each => each.First.Overrides(each.Second))])));
    }

    public IEnumerable<string> InputPaths => cases.SelectMany(each => each.Loaded.InputPaths).Distinct();

    public IEnumerable<string> Warnings => cases.SelectMany(each => each.Loaded.Warnings).Distinct().Take(20);

    /// <summary>Plans one microgrid of each case alone: on silos, or with none, on this machine's cores.</summary>
    public async Task<SweepTable> Schedule(SiloPool? silos, string? name, bool allDays, IStudyObserver? observer, CancellationToken cancellation)
    {
        var alone = cases.ConvertAll(each => each.Loaded.Scenario with { Microgrids = [each.Loaded.Choose(name)] });
        int Days(Scenario scenario) => allDays ? scenario.Timeline.Days.Count : 1;
        var (table, study, threads) = (new SweepTable(axes, "schedule"), Lane.NewStudy(), new SolverThreads(Environment.ProcessorCount));
        var plans = silos is null
            ? alone.ConvertAll(scenario => threads.Run(() => cancellation.IsCancellationRequested ? null! : ScheduleOutcome.Of(scenario, Days(scenario))))
                .ToAsyncEnumerable().Select(async (Task<ScheduleOutcome> plan, CancellationToken _) => await plan.WaitAsync(cancellation))
            : new WorkDistributor<Scenario, ScheduleOutcome>(silos, alone, silo => new Lane(silos, study, [silo], 0), (lane, scenario, isRetry, token) =>
                lane.Work((grain, job) => grain.Schedule(new ScenarioMessage(scenario, Catalog.Default), Days(scenario), job), isRetry, token)).InOrder(cancellation);
        observer?.Advance("Cases", 0, cases.Count);
        await foreach (var (k, plan) in plans.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            table.Add(k, cases[k].Values, alone[k].Microgrids[0].Name, plan);
            (plan.Plan?.Warnings(alone[k].Microgrids[0].Name, alone[k].Solver) ?? [plan.Problem!]).ToList().ForEach(warning => observer?.Warn($"case {k}: {warning}"));
            observer?.Advance("Cases", k + 1, cases.Count);
        }

        return table;
    }

    public async Task<SweepTable> Run(SiloPool silos, IStudyObserver? observer, CancellationToken cancellation)
    {
        var (table, running) = (new SweepTable(axes, "run"), new Queue<Task<Summary>>());
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        observer?.Advance("Cases", 0, cases.Count);
        try
        {
            for (var k = 0; k < cases.Count; k++)
            {
                while (running.Count < StudiesAtOnce && k + running.Count < cases.Count)
                {
                    running.Enqueue(new StudyRun(silos, cases[k + running.Count].Loaded with { Warnings = [] }, new StudyOptions { DetailedRuns = 0 }, observer: null).InMemory(stop.Token));
                }

                try
                {
                    var study = await running.Dequeue();
                    table.Add(k, cases[k].Values, study);
                    study.Warnings.ToList().ForEach(warning => observer?.Warn($"case {k}: {warning}"));
                }
                catch (InputException error)
                {
                    table.Add(k, cases[k].Values, "", new ScheduleOutcome(null, error.Message));
                    observer?.Warn($"case {k}: {error.Message}");
                }

                observer?.Advance("Cases", k + 1, cases.Count);
            }
        }
        finally
        {
            await stop.CancelAsync();
        }

        return table;
    }
}
