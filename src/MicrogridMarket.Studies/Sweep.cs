using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>
/// Solves or runs a scenario for each combination of some keys' values. The seed is the same in all, and so are the
/// draws.
/// </summary>
internal sealed class Sweep
{
    // A case plans on all cores only now and then, so a second one fills the gaps.
    private const int StudiesAtOnce = 2;
    private const int MaxWarnings = 20;

    private readonly IReadOnlyList<SweepAxis> axes;
    private readonly List<(string[] Values, LoadedScenario Loaded)> cases;

    /// <summary>Reads every case, so that a bad value stops the sweep before it starts.</summary>
    public Sweep(string path, IEnumerable<string> overrides, IReadOnlyList<SweepAxis> axes)
    {
        this.axes = axes;
        var load = ScenarioReader.Open(path);
        cases = SweepAxis
            .Cases(axes)
            .ConvertAll(values =>
                (
                    values,
                    load([.. overrides, .. axes.Zip(values).SelectMany(each => each.First.Overrides(each.Second))])
                )
            );
    }

    public IEnumerable<string> InputPaths => cases.SelectMany(each => each.Loaded.InputPaths).Distinct();

    public IEnumerable<string> Warnings => cases.SelectMany(each => each.Loaded.Warnings).Distinct().Take(MaxWarnings);

    /// <summary>Plans one microgrid of each case alone.</summary>
    public async Task<SweepTable> Schedule(
        IStudyExecutor executor,
        string? name,
        bool allDays,
        IStudyObserver? observer,
        CancellationToken cancellation
    )
    {
        var alone = cases.ConvertAll(each => each.Loaded.Scenario with { Microgrids = [each.Loaded.Choose(name)] });
        var table = new SweepTable(axes, "schedule");
        observer?.Advance("Cases", 0, cases.Count);
        await foreach (var (k, outcome) in executor.Schedule(alone, allDays, cancellation).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var microgrid = alone[k].Microgrids[0].Name;
            table.Add(k, cases[k].Values, microgrid, outcome);
            foreach (var warning in outcome.Plan?.Warnings(microgrid, alone[k].Solver) ?? [outcome.Problem!])
            {
                observer?.Warn($"case {k}: {warning}");
            }

            observer?.Advance("Cases", k + 1, cases.Count);
        }

        return table;
    }

    /// <summary>Runs each case's study.</summary>
    public async Task<SweepTable> Run(IStudyExecutor executor, IStudyObserver? observer, CancellationToken cancellation)
    {
        var table = new SweepTable(axes, "run");
        var running = new Queue<Task<Summary>>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        observer?.Advance("Cases", 0, cases.Count);
        try
        {
            for (var k = 0; k < cases.Count; k++)
            {
                while (running.Count < StudiesAtOnce && k + running.Count < cases.Count)
                {
                    var next = cases[k + running.Count].Loaded with { Warnings = [] };
                    var run = new StudyRun(executor, next, new RunSettings { DetailedRuns = 0 }, observer: null);
                    running.Enqueue(run.InMemory(stop.Token));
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
