using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Text;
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
    private const string Stage = "Cases";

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

    /// <summary>Where the cases are kept until all are done, if anywhere.</summary>
    public ResultsFolder? Folder { get; set; }

    /// <summary>Plans one microgrid of each case alone.</summary>
    public Task<SweepTable> Schedule(
        IStudyExecutor executor,
        string? name,
        bool allDays,
        IStudyObserver? observer,
        CancellationToken cancellation
    )
    {
        var alone = cases.ConvertAll(each => each.Loaded.Scenario with { Microgrids = [each.Loaded.Choose(name)] });
        var table = new SweepTable(axes, "schedule")
        {
            Currency = cases[0].Loaded.Scenario.Currency,
            Fingerprint = Hash(executor.Catalog, allDays ? "all days" : "first day", alone),
        };
        IAsyncEnumerable<SweptCase> From(int done) =>
            executor
                .Schedule(alone[done..], allDays, cancellation)
                .Select(
                    (outcome, k) =>
                        SweptCase.OfSchedule(done + k, cases[done + k].Values, alone[done + k], outcome, table.First)
                );
        return Fill(table, From, executor, observer, cancellation);
    }

    /// <summary>Runs each case's study.</summary>
    public Task<SweepTable> Run(IStudyExecutor executor, IStudyObserver? observer, CancellationToken cancellation)
    {
        var table = new SweepTable(axes, "run")
        {
            Currency = cases[0].Loaded.Scenario.Currency,
            Fingerprint = Hash(executor.Catalog, "run", cases.Select(each => each.Loaded.Scenario)),
        };
        return Fill(table, done => Studies(executor, done, table, cancellation), executor, observer, cancellation);
    }

    /// <summary>Enters the cases that the folder has, and then those that <paramref name="casesFrom"/> gives.</summary>
    private async Task<SweepTable> Fill(
        SweepTable table,
        Func<int, IAsyncEnumerable<SweptCase>> casesFrom,
        IStudyExecutor executor,
        IStudyObserver? observer,
        CancellationToken cancellation
    )
    {
        var ledger = new SweepLedger(table, Folder, observer);
        var first = cases[0].Loaded.Scenario;
        var meter = new ProgressMeter(StudyRun.LabelOf(first), first, executor.Publish);
        void Advance()
        {
            meter.Advance(Stage, ledger.Count, cases.Count);
            observer?.Advance(Stage, ledger.Count, cases.Count);
        }

        try
        {
            Advance();
            await foreach (var next in casesFrom(ledger.Count))
            {
                cancellation.ThrowIfCancellationRequested();
                ledger.Enter(next);
                Advance();
            }
        }
        catch (Exception error) when (Folder is { IsResumable: true } && UnfinishedException.MayFollow(error))
        {
            throw new UnfinishedException(Folder.Path, error);
        }

        return table;
    }

    private async IAsyncEnumerable<SweptCase> Studies(
        IStudyExecutor executor,
        int done,
        SweepTable table,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var running = new Queue<Task<Summary>>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        async Task<SweptCase> Next(int k)
        {
            try
            {
                return SweptCase.OfStudy(k, cases[k].Values, await running.Dequeue(), table.First);
            }
            catch (InputException error)
            {
                return SweptCase.WithNoPlan(k, cases[k].Values, microgrid: "", error.Message);
            }
        }

        try
        {
            for (var k = done; k < cases.Count; k++)
            {
                while (running.Count < StudiesAtOnce && k + running.Count < cases.Count)
                {
                    var next = cases[k + running.Count].Loaded with { Warnings = [] };
                    var run = new StudyRun(executor, next, new RunSettings { DetailedRuns = 0 }, observer: null)
                    {
                        Label = null,
                    };
                    running.Enqueue(run.InMemory(stop.Token));
                }

                yield return await Next(k);
            }
        }
        finally
        {
            await stop.CancelAsync();
        }
    }

    /// <summary>It is null where there is no folder to resume.</summary>
    private string? Hash(Catalog catalog, string work, IEnumerable<Scenario> scenarios)
    {
        string Describe(Scenario scenario, int k) =>
            FormattableString.Invariant(
                $"{Checkpoint.Hash(scenario, catalog)} {scenario.MonteCarlo.Runs} {string.Join('\0', cases[k].Values)}"
            );
        string[] head = [Summary.ProductVersion, work, .. axes.Select(axis => axis.Column)];
        return Folder is null
            ? null
            : Convert.ToHexString(
                XxHash128.Hash(Encoding.UTF8.GetBytes(string.Join('\n', [.. head, .. scenarios.Select(Describe)])))
            );
    }
}
