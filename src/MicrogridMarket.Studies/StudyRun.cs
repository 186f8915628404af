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

    private const string PlanningStage = "Planning days";
    private const string RehearsalStage = "Rehearsals";
    private const string RunsStage = "Runs";
    private const string OptimaStage = "Optima";

    private static readonly ActivitySource Spans = new(TelemetryName);

    private readonly Scenario scenario = loaded.Scenario;
    private readonly NameOrder order = new(loaded.Scenario);
    private readonly StudySample sample = new(loaded.Scenario);
    private readonly List<string> warnings = [];

    /// <summary>Is given each batch of runs, in order.</summary>
    public Action<BatchResult>? OnBatch { get; init; }

    /// <summary>Runs it without any file.</summary>
    public async Task<Summary> InMemory(CancellationToken cancellation)
    {
        using var span = Spans.StartActivity(RootSpan);
        var plans = await Plan([], onDay: () => { }, cancellation);
        await Run(plans, earlierRuns: [], store: _ => { }, cancellation);
        return new Summary(scenario, executor.Catalog, InScenarioOrder(plans), sample, Optima: [], warnings);
    }

    /// <summary>Fills the folder, and leaves it to the caller to finish.</summary>
    public async Task<Summary> Into(ResultsFolder folder, CancellationToken cancellation)
    {
        using var span = Spans.StartActivity(RootSpan);
        var checkpoint = new Checkpoint(folder, scenario, executor.Catalog, settings.DetailedRuns);
        try
        {
            WarnOfClippingIf(checkpoint.WasClipped);
            sample.Add(checkpoint.Periods);
            var plans = await PlanAndStore(folder, checkpoint, cancellation);
            await RunAndStore(plans, folder, checkpoint, cancellation);
            var optima = await FindOptima(cancellation);

            var summary = new Summary(scenario, executor.Catalog, InScenarioOrder(plans), sample, optima, warnings)
            {
                DetailedRuns = settings.DetailedRuns,
                Fingerprint = checkpoint.Fingerprint,
            };
            PlanTables.Write(folder, scenario, summary.Plans);
            PeriodTable.Write(folder, scenario, sample.Periods);
            ScenarioWriter.Write(folder.Create(ResultsFolder.ScenarioCopy), scenario, executor.Catalog, indented: true);
            folder.Summarise(summary.ToJson());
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

    private Task<StudyPlans> PlanAndStore(ResultsFolder folder, Checkpoint checkpoint, CancellationToken cancellation)
    {
        var stored = new StoredPlans(folder);
        var days = stored.Read();
        var clock = Stopwatch.StartNew();
        void Store()
        {
            if (clock.Elapsed >= settings.StorePlansAfter)
            {
                checkpoint.Save(checkpoint.Runs, sample.Periods, warnings);
                stored.Append(days);
            }
        }

        return Plan(days, Store, cancellation);
    }

    private Task RunAndStore(
        StudyPlans plans,
        ResultsFolder folder,
        Checkpoint checkpoint,
        CancellationToken cancellation
    )
    {
        var runTables = new RunTables(folder, scenario);
        var detailTables = new DetailTables(folder, scenario);
        void Store(BatchResult batch)
        {
            runTables.Write(batch);
            detailTables.Write(batch);
            checkpoint.Save(sample.Runs, sample.Periods, warnings);
        }

        var earlierRuns =
            checkpoint.Runs == 0 ? [] : RunTables.ReadBack(folder, scenario.Microgrids.Count, checkpoint.Runs);
        return Run(plans, earlierRuns, Store, cancellation);
    }

    /// <summary>Adds each further day to the list, and returns the whole study's plans in order of name.</summary>
    private async Task<StudyPlans> Plan(List<StudyPlans> days, Action onDay, CancellationToken cancellation)
    {
        WarnOfAll(loaded.Warnings);
        observer?.Advance(PlanningStage, days.Count, scenario.Timeline.Days.Count);
        await foreach (var day in executor.Plan(order.Sorted, [.. days], cancellation))
        {
            days.Add(day);
            onDay();
            observer?.Advance(PlanningStage, days.Count, scenario.Timeline.Days.Count);
        }

        var first = StudyPlans.Join(days);
        days.Clear();
        var rehearser = new Rehearser(executor, order.Sorted)
        {
            OnTurn = (done, total) => observer?.Advance(RehearsalStage, done, total),
        };
        var plans = await rehearser.Improve(first, cancellation);
        WarnOfAll(InScenarioOrder(plans).Warnings(scenario));
        return plans;
    }

    private async Task Run(
        StudyPlans plans,
        IEnumerable<BatchResult> earlierRuns,
        Action<BatchResult> store,
        CancellationToken cancellation
    )
    {
        var precision = scenario.MonteCarlo.Precision is { } width
            ? new PrecisionRule(width, scenario.Microgrids.Count, sample.FirstRun)
            : null;
        foreach (var run in earlierRuns)
        {
            sample.Add(precision?.Take(run) ?? run);
        }

        observer?.Advance(RunsStage, sample.Runs, scenario.MonteCarlo.Runs);
        if (precision?.IsMet == true)
        {
            return;
        }

        var remaining = new RunRange(sample.Runs, scenario.MonteCarlo.Runs, settings.DetailedRuns);
        await foreach (var sorted in executor.Run(order.Sorted, plans.Plans, remaining, cancellation))
        {
            var whole = sorted with { Microgrids = order.Restore(sorted.Microgrids) };
            var batch = precision?.Take(whole) ?? whole;
            var isPreciseEnough = precision?.IsMet == true;
            sample.Add(batch);
            if (batch.Periods.Length == 0)
            {
                await AddPeriodSums(plans, batch.Batch, cancellation);
            }

            WarnOfClippingIf(Array.Exists(batch.System, run => run.WasClipped));
            store(batch);
            OnBatch?.Invoke(batch);
            observer?.Advance(RunsStage, sample.Runs, isPreciseEnough ? sample.Runs : scenario.MonteCarlo.Runs);
            if (isPreciseEnough)
            {
                return;
            }
        }

        if (precision is not null)
        {
            Warn(
                FormattableString.Invariant(
                    $"All {sample.Runs} runs are done, but monte_carlo.precision is not reached."
                )
            );
        }
    }

    /// <summary>A batch that was cut short has no sums by period, so its runs are simulated once more.</summary>
    private async Task AddPeriodSums(StudyPlans plans, Batch batch, CancellationToken cancellation)
    {
        var runs = new RunRange(batch.FirstRun, batch.FirstRun + batch.Runs);
        await foreach (var again in executor.Run(order.Sorted, plans.Plans, runs, cancellation))
        {
            sample.Add(again.Periods);
        }
    }

    /// <summary>The optimum needs everyone's assets, which no grain has. So it is found in this process.</summary>
    private async Task<List<Yardsticks>> FindOptima(CancellationToken cancellation)
    {
        var runs = settings.Efficiency ? Math.Min(settings.DetailedRuns, sample.Runs) : 0;
        var threads = new SolverThreads(Environment.ProcessorCount);
        var searches = Enumerable
            .Range(0, runs)
            .Select(run =>
                threads.Run(
                    () => new Yardsticks(JointOptimum.Find(scenario, run), RollingOperator.Run(scenario, run)),
                    cancellation
                )
            )
            .ToList();
        var optima = new List<Yardsticks>();
        foreach (var search in searches)
        {
            observer?.Advance(OptimaStage, optima.Count, runs);
            optima.Add(await search.WaitAsync(cancellation));
            observer?.Advance(OptimaStage, optima.Count, runs);
        }

        Warn(
            scenario.Solver.WarningFor(
                "An optimum",
                optima.Select(optimum => optimum.Hindsight.Gap).DefaultIfEmpty().Max()
            )
        );
        return optima;
    }

    private StudyPlans InScenarioOrder(StudyPlans sorted) => sorted with { Plans = order.Restore(sorted.Plans) };

    private void WarnOfClippingIf(bool wasClipped) =>
        Warn(wasClipped ? ScenarioReader.ClippingWarning(scenario.Market) : null);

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
