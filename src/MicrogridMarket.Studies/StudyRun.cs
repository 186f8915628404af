using System.Diagnostics;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>The order of one study: the plans, the runs, and then the summary.</summary>
internal sealed class StudyRun(
    IStudyExecutor executor,
    LoadedScenario loaded,
    RunSettings settings,
    IStudyObserver? observer
)
{
    /// <summary>The name under which all of the product's metrics, spans and logs appear.</summary>
    public const string TelemetryName = "MicrogridMarket";

    /// <summary>The name of the span that all others of a study lie below.</summary>
    public const string RootSpan = "study";

    public const string RunsStage = "Runs";

    private const string PlanningStage = "Planning days";
    private const string RehearsalStage = "Rehearsals";
    private const string OptimaStage = "Optima";

    private static readonly ActivitySource Spans = new(TelemetryName);

    // After the first runs, progress is noted on disk at most this often.
    private static readonly TimeSpan BetweenCheckpoints = TimeSpan.FromSeconds(5);

    private readonly Scenario scenario = loaded.Scenario;
    private readonly NameOrder order = new(loaded.Scenario);
    private readonly StudySample sample = new(loaded.Scenario);
    private readonly List<string> warnings = [];
    private readonly List<Yardsticks> optima = [];

    // It is null unless a resumed study had to clip a price before.
    private string? earlierClipping;

    /// <summary>Is given each batch of runs, in order.</summary>
    public Action<BatchResult>? OnBatch { get; init; }

    /// <summary>Its name in telemetry. With null, its progress is not published.</summary>
    public string? Label { get; init; } = LabelOf(loaded.Scenario);

    private ProgressMeter? Meter =>
        field ??= Label is null ? null : new ProgressMeter(Label, scenario, executor.Publish);

    public static string LabelOf(Scenario scenario) => scenario.Name ?? RootSpan;

    /// <summary>One of many studies, which has no detailed runs, and shows no progress of its own.</summary>
    public static StudyRun Quiet(IStudyExecutor executor, Scenario scenario) =>
        new(executor, new LoadedScenario(scenario, [], []), new RunSettings { DetailedRuns = 0 }, observer: null)
        {
            Label = null,
        };

    /// <summary>Only plans it. The plans are in order of name.</summary>
    public async Task<(StudyPlans Plans, IReadOnlyList<string> Warnings)> PlansOnly(CancellationToken cancellation) =>
        (await Plan([], onDay: () => { }, cancellation), warnings);

    /// <summary>Runs it without any file.</summary>
    public async Task<Summary> InMemory(CancellationToken cancellation)
    {
        using var span = Spans.StartActivity(RootSpan);
        var plans = await Plan([], onDay: () => { }, cancellation);
        await Run(plans, earlierRuns: [], rows: null, store: Accept, cancellation);
        return new Summary(scenario, executor.Catalog, InScenarioOrder(plans), sample, Optima: [], warnings);
    }

    /// <summary>Fills the folder, and leaves it to the caller to finish.</summary>
    public async Task<Summary> Into(ResultsFolder folder, CancellationToken cancellation)
    {
        using var span = Spans.StartActivity(RootSpan);
        var checkpoint = new Checkpoint(folder, scenario, executor.Catalog, settings.DetailedRuns, settings.Keep);
        try
        {
            earlierClipping = checkpoint.WasClipped ? ScenarioReader.ClippingWarning(scenario.Market) : null;
            sample.Sums.Add(checkpoint.Sums);
            optima.AddRange(checkpoint.Optima);
            var plans = await PlanAndStore(folder, checkpoint, cancellation);
            await RunAndStore(plans, folder, checkpoint, cancellation);
            await FindOptima(checkpoint, cancellation);
            var summary = new Summary(scenario, executor.Catalog, InScenarioOrder(plans), sample, optima, warnings)
            {
                DetailedRuns = settings.DetailedRuns,
                Keep = settings.Keep,
                Fingerprint = checkpoint.Fingerprint,
            };
            PlanTables.Write(folder, scenario, summary.Plans);
            PeriodTable.Write(folder, scenario, sample.Sums.Periods);
            folder.Create(StudySums.FileName).Write(sample.Sums.ToBytes());
            ScenarioWriter.Write(folder.Create(ResultsFolder.ScenarioCopy), scenario, executor.Catalog, indented: true);
            folder.Summarise(summary.ToJson(), sample.Profits);
            return summary;
        }
        catch (Exception error)
            when (folder.IsResumable && observer is not null && UnfinishedException.MayFollow(error))
        {
            throw new UnfinishedException(folder.Path, error);
        }
        catch (InputException) when (folder.Existing != Existing.Continue)
        {
            // A scenario that has no plan cannot be resumed either.
            folder.ForgetProgress();
            throw;
        }
    }

    private void Save(Checkpoint checkpoint) =>
        checkpoint.Save(
            Math.Max(sample.Runs, checkpoint.Runs),
            sample.Sums,
            earlierClipping is null ? warnings : [.. warnings, earlierClipping],
            optima
        );

    private Task<StudyPlans> PlanAndStore(ResultsFolder folder, Checkpoint checkpoint, CancellationToken cancellation)
    {
        var stored = new StoredLines<StudyPlans>(folder, ResultsFolder.StoredPlans);
        var days = stored.Read();
        var clock = Stopwatch.StartNew();
        void Store()
        {
            if (clock.Elapsed >= settings.StorePlansAfter)
            {
                Save(checkpoint);
                days.Skip(stored.Count).ToList().ForEach(stored.Append);
            }
        }

        return Plan(days, Store, cancellation);
    }

    private async Task RunAndStore(
        StudyPlans plans,
        ResultsFolder folder,
        Checkpoint checkpoint,
        CancellationToken cancellation
    )
    {
        var files = new RunFiles(folder, order.Layout with { Rows = settings.Keep });
        var sinceSaved = default(Stopwatch);
        var isAhead = false;
        void Store(RunDigest digest)
        {
            // Should a disk be full, the sums and the tables may disagree, and so the last note stands.
            isAhead = false;
            Accept(digest);
            files.Append(digest);
            isAhead = sinceSaved?.Elapsed < BetweenCheckpoints;
            if (!isAhead)
            {
                Save(checkpoint);
                sinceSaved = Stopwatch.StartNew();
            }
        }

        try
        {
            var earlierRuns = checkpoint.Runs == 0 ? [] : RunTables.ReadBack(folder, order.Layout, checkpoint.Runs);
            await Run(plans, earlierRuns, settings.Keep, Store, cancellation);
        }
        finally
        {
            if (isAhead)
            {
                Save(checkpoint);
            }
        }
    }

    /// <summary>Adds each further day to the list, and returns the whole study's plans in order of name.</summary>
    private async Task<StudyPlans> Plan(List<StudyPlans> days, Action onDay, CancellationToken cancellation)
    {
        WarnOfAll(loaded.Warnings);
        Advance(PlanningStage, days.Count, scenario.Timeline.Days.Count);
        await foreach (var day in executor.Plan(order.Sorted, [.. days], cancellation))
        {
            days.Add(day);
            onDay();
            Advance(PlanningStage, days.Count, scenario.Timeline.Days.Count);
        }

        var first = StudyPlans.Join(days);
        days.Clear();
        var rehearser = new Rehearser(executor, order.Sorted)
        {
            OnTurn = (done, total) => Advance(RehearsalStage, done, total),
        };
        var plans = await rehearser.Improve(first, cancellation);
        WarnOfAll(InScenarioOrder(plans).Warnings(scenario));
        Warn(earlierClipping);
        return plans;
    }

    private async Task Run(
        StudyPlans plans,
        IEnumerable<RunDigest> earlierRuns,
        Keep? rows,
        Action<RunDigest> store,
        CancellationToken cancellation
    )
    {
        var precision = scenario.MonteCarlo.Precision is { } width
            ? new PrecisionRule(width, scenario.Microgrids.Count, sample.FirstRun, scenario.Design)
            : null;
        foreach (var digest in earlierRuns)
        {
            precision?.Take(digest.FirstRun, digest.Profits);
            sample.Add(digest);
            Meter?.Add(digest);
        }

        var layout = order.Layout with { Rows = rows, KeepsBatches = OnBatch is not null };
        var end = precision?.IsMet == true ? sample.Runs : scenario.MonteCarlo.Runs;
        Advance(RunsStage, sample.Runs, end);
        while (sample.Runs < end)
        {
            var remaining = new RunRange(sample.Runs, end, settings.DetailedRuns);
            await foreach (var digest in executor.Run(order.Sorted, plans.Plans, remaining, layout, cancellation))
            {
                if (
                    precision?.IsMet == false
                    && precision.Take(digest.FirstRun, digest.Profits) is var needed
                    && precision.IsMet
                )
                {
                    end = digest.FirstRun + needed;
                }

                // Rows and sums cannot be cut, so the part of a job that is needed is run again.
                if (digest.FirstRun + digest.Runs > end)
                {
                    break;
                }

                store(digest);
                Advance(RunsStage, sample.Runs, end);
                if (sample.Runs == end)
                {
                    break;
                }
            }
        }

        WarnOfAll(scenario.Network is null ? [] : new NetworkSummary(scenario, sample).Warnings());
        if (precision?.IsMet == false)
        {
            Warn(
                FormattableString.Invariant(
                    $"All {sample.Runs} runs are done, but monte_carlo.precision is not reached."
                )
            );
        }
    }

    private void Accept(RunDigest digest)
    {
        sample.Add(digest);
        Meter?.Add(digest);
        Warn(
            Array.Exists(digest.System, run => run.WasClipped) ? ScenarioReader.ClippingWarning(scenario.Market) : null
        );
        Array.ForEach(digest.Batches, batch => OnBatch?.Invoke(batch));
    }

    /// <summary>The optimum needs everyone's assets, which no grain has. So it is found in this process.</summary>
    private async Task FindOptima(Checkpoint checkpoint, CancellationToken cancellation)
    {
        var runs = settings.Efficiency ? Math.Min(settings.DetailedRuns, sample.Runs) : 0;
        optima.RemoveRange(Math.Min(runs, optima.Count), Math.Max(0, optima.Count - runs));
        var threads = new SolverThreads(Environment.ProcessorCount);
        Yardsticks Find(int run) =>
            Efficiency.AsStored(new Yardsticks(JointOptimum.Find(scenario, run), RollingOperator.Run(scenario, run)));
        var searches = Enumerable
            .Range(optima.Count, runs - optima.Count)
            .Select(run => threads.Run(() => Find(run), cancellation))
            .ToList();
        foreach (var search in searches)
        {
            Advance(OptimaStage, optima.Count, runs);
            optima.Add(await search.WaitAsync(cancellation));
            Save(checkpoint);
            Advance(OptimaStage, optima.Count, runs);
        }

        Warn(
            scenario.Solver.WarningFor(
                "An optimum",
                optima.Select(optimum => optimum.Hindsight.Gap).DefaultIfEmpty().Max()
            )
        );
    }

    private StudyPlans InScenarioOrder(StudyPlans sorted) => sorted with { Plans = order.Restore(sorted.Plans) };

    private void Advance(string stage, int done, int total)
    {
        Meter?.Advance(stage, done, total);
        observer?.Advance(stage, done, total);
    }

    private void WarnOfAll(IEnumerable<string> all)
    {
        foreach (var warning in all)
        {
            Warn(warning);
        }
    }

    private void Warn(string? warning)
    {
        if (warning is not null && !warnings.Contains(warning))
        {
            warnings.Add(warning);
            observer?.Warn(warning);
        }
    }
}
