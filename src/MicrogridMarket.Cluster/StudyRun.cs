using System.Diagnostics;
using System.Text.Json;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster;

/// <summary>The order of one study: plans, runs, and then the summary.</summary>
internal sealed class StudyRun(SiloPool silos, LoadedScenario loaded, StudyOptions options, IStudyObserver? observer)
{
    private readonly Scenario scenario = loaded.Scenario;
    private readonly GrainStudy grains = new(silos, loaded.Scenario, options.Catalog);
    private readonly StudySample sample = new(loaded.Scenario);
    private readonly List<string> warnings = [];
    private PrecisionRule? precision;

    /// <summary>Runs it without any file.</summary>
    public async Task<Summary> InMemory(CancellationToken cancellation)
    {
        using var span = Instrumentation.Start("study");
        var plans = await Plan([], () => { }, cancellation);
        await Run(plans, _ => { }, cancellation);
        return new Summary(scenario, options.Catalog, plans, sample, [], warnings);
    }

    /// <summary>Fills the folder, and leaves it to the caller to finish.</summary>
    public async Task<Summary> Into(ResultsFolder folder, CancellationToken cancellation)
    {
        using var span = Instrumentation.Start("study");
        var checkpoint = new Checkpoint(folder, scenario, options.Catalog, options.DetailedRuns);
        try
        {
            var (days, clock) = (ReadPlans(folder), Stopwatch.StartNew());
            var stored = days.Count;
            Warn(checkpoint.WasClipped ? ScenarioReader.ClippingWarning(scenario.Market) : null);
            var plans = await Plan(days, () =>
            {
                for (; clock.Elapsed >= options.StorePlansAfter && stored < days.Count; stored++)
                {
                    checkpoint.Save(checkpoint.Runs, warnings);
                    File.AppendAllBytes(folder.PathOf(ResultsFolder.StoredPlans), [.. Parcel.Of(days[stored]).Bytes, (byte)'\n']);
                }
            }, cancellation);

            var (runs, details) = (new RunTables(folder, scenario), new DetailTables(folder, scenario));
            await Run(plans, batch =>
            {
                runs.Write(batch);
                details.Write(batch);
                checkpoint.Save(sample.Runs, warnings);
            }, cancellation, checkpoint.Runs == 0 ? [] : RunTables.ReadBack(folder, scenario.Microgrids.Count, checkpoint.Runs));

            var optima = await FindOptima(options.Efficiency ? Math.Min(options.DetailedRuns, sample.Runs) : 0).WaitAsync(cancellation);
            Warn(scenario.Solver.WarningFor("An optimum", optima.Select(optimum => optimum.Gap).DefaultIfEmpty().Max()));
            var summary = new Summary(scenario, options.Catalog, plans, sample, optima, warnings) { DetailedRuns = options.DetailedRuns, Fingerprint = checkpoint.Fingerprint };
            PlanTables.Write(folder, scenario, plans);
            ScenarioWriter.Write(folder.Create(ResultsFolder.ScenarioCopy), scenario, options.Catalog, indented: true);
            folder.Summarise(summary.ToJson());
            return summary;
        }
        catch (Exception error) when (folder.IsResumable && observer is not null && UnfinishedException.MayFollow(error))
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

    /// <summary>The days that a stopped study stored, a line each. A line that was cut short is dropped.</summary>
    private static List<StudyPlans> ReadPlans(ResultsFolder folder)
    {
        var (path, days, length) = (folder.PathOf(ResultsFolder.StoredPlans), new List<StudyPlans>(), 0L);
        if (!File.Exists(path))
        {
            return days;
        }

        var size = folder.IsResumable ? new FileInfo(path).Length : 0;
        try
        {
            foreach (var line in File.ReadLines(path).TakeWhile(line => length + line.Length < size))
            {
                days.Add(JsonSerializer.Deserialize<StudyPlans>(line, Parcel.Options)!);
                length += line.Length + 1;
            }
        }
        catch (JsonException)
        {
            // The days from here on are planned again.
        }

        using var file = File.OpenWrite(path);
        file.SetLength(length);
        return days;
    }

    private async Task<StudyPlans> Plan(List<StudyPlans> days, Action onDay, CancellationToken cancellation)
    {
        loaded.Warnings.ToList().ForEach(Warn);
        observer?.Advance("Planning days", days.Count, scenario.Timeline.Days.Count);
        await foreach (var day in grains.Plan(days, cancellation))
        {
            days.Add(day);
            onDay();
            observer?.Advance("Planning days", days.Count, scenario.Timeline.Days.Count);
        }

        var plans = StudyPlans.Join(days);
        days.Clear();
        plans.Warnings(scenario).ToList().ForEach(Warn);
        return plans;
    }

    private async Task Run(StudyPlans plans, Action<BatchResult> store, CancellationToken cancellation, IEnumerable<BatchResult>? earlier = null)
    {
        precision = scenario.MonteCarlo.Precision is { } width ? new PrecisionRule(width, scenario.Microgrids.Count, sample.FirstRun) : null;
        foreach (var run in earlier ?? [])
        {
            sample.Add(precision?.Take(run) ?? run);
        }

        observer?.Advance("Runs", sample.Runs, scenario.MonteCarlo.Runs);
        if (precision?.IsMet != true)
        {
            await foreach (var whole in grains.Run(plans.Plans, sample.Runs, options.DetailedRuns, cancellation))
            {
                var batch = precision?.Take(whole) ?? whole;
                sample.Add(batch);
                Warn(Array.Exists(batch.System, run => run.WasClipped) ? ScenarioReader.ClippingWarning(scenario.Market) : null);
                store(batch);
                observer?.Advance("Runs", sample.Runs, precision?.IsMet == true ? sample.Runs : scenario.MonteCarlo.Runs);
                if (precision?.IsMet == true)
                {
                    break;
                }
            }
        }

        Warn(precision?.IsMet == false ? FormattableString.Invariant($"All {sample.Runs} runs are done, but monte_carlo.precision is not reached.") : null);
    }

    /// <summary>The optimum needs everyone's assets, which no grain has, so the client finds it.</summary>
    private async Task<List<JointOptimum>> FindOptima(int runs)
    {
        var (threads, optima) = (new SolverThreads(Environment.ProcessorCount), new List<JointOptimum>());
        foreach (var search in Enumerable.Range(0, runs).Select(run => threads.Run(() => JointOptimum.Find(scenario, run))).ToList())
        {
            observer?.Advance("Optima", optima.Count, runs);
            optima.Add(await search);
            observer?.Advance("Optima", optima.Count, runs);
        }

        return optima;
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
