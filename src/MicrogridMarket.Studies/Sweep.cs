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
        var ledger = Folder is null ? null : new CaseLedger<SweptCase>(Folder, ResultKind.Sweep, table.Fingerprint);
        var first = cases[0].Loaded.Scenario;
        var meter = new ProgressMeter(StudyRun.LabelOf(first), first, executor.Publish);
        var done = 0;
        void Enter(SweptCase next)
        {
            table.Add(next);
            Array.ForEach(next.Warnings, warning =>
                observer?.Warn(FormattableString.Invariant($"case {done}: {warning}"))
            );
            done++;
        }

        void Advance()
        {
            meter.Advance(Stage, done, cases.Count);
            observer?.Advance(Stage, done, cases.Count);
        }

        async Task<SweepTable> DoTheRest()
        {
            Advance();
            await foreach (var next in casesFrom(done))
            {
                cancellation.ThrowIfCancellationRequested();
                ledger?.Append(next);
                Enter(next);
                Advance();
            }

            return table;
        }

        ledger?.Earlier.ForEach(Enter);
        return await (ledger?.Guard(DoTheRest) ?? DoTheRest());
    }

    private IAsyncEnumerable<SweptCase> Studies(
        IStudyExecutor executor,
        int done,
        SweepTable table,
        CancellationToken cancellation
    )
    {
        async Task<(int Case, Summary? Results, string? Problem)> Start(int k, CancellationToken stop)
        {
            try
            {
                return (k, await StudyRun.Quiet(executor, cases[k].Loaded.Scenario).InMemory(stop), null);
            }
            catch (InputException error)
            {
                return (k, null, error.Message);
            }
        }

        return InOrder
            .Run(Enumerable.Range(done, cases.Count - done), Start, cancellation)
            .Select(each =>
                each.Results is null
                    ? SweptCase.WithNoPlan(each.Case, cases[each.Case].Values, microgrid: "", each.Problem!)
                    : SweptCase.OfStudy(each.Case, cases[each.Case].Values, each.Results, table.First)
            );
    }

    /// <summary>It is null where there is no folder to resume.</summary>
    private string? Hash(Catalog catalog, string work, IEnumerable<Scenario> scenarios)
    {
        string Describe(Scenario scenario, int k) =>
            $"{Fingerprint.Line(scenario, catalog)} {string.Join('\0', cases[k].Values)}";
        return Folder is null
            ? null
            : Fingerprint.Of([work, .. axes.Select(axis => axis.Column), .. scenarios.Select(Describe)]);
    }
}
