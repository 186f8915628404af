using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Cluster;

/// <summary>Runs a study from a scenario file to a results folder.</summary>
public static class Study
{
    /// <summary>Does what <c>mgmarket run</c> does, on a silo inside this process.</summary>
    /// <param name="scenario">A scenario file, or a folder with a <c>scenario.yaml</c>.</param>
    /// <param name="folder">Where the results go.</param>
    /// <param name="options">The rest of the command's options.</param>
    /// <param name="cancellation">Stops the study, and leaves the folder as it was.</param>
    /// <returns>The text of <c>summary.json</c>.</returns>
    /// <exception cref="InputException">The scenario or the folder cannot be used.</exception>
    public static async Task<string> RunAsync(string scenario, string folder, StudyOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new StudyOptions();
        ArgumentOutOfRangeException.ThrowIfNegative(options.DetailedRuns);
        var loaded = ScenarioReader.Load(scenario, options.Overrides, options.Catalog);
        using var results = new ResultsFolder(folder, options.Force, loaded.InputPaths);
        await using var silo = await LocalSilo.Start(options.Catalog);
        await Run(silo.Grains, loaded, results, options, observer: null, cancellation);
        results.Finish();
        return await File.ReadAllTextAsync(Path.Combine(folder, ResultsFolder.Summary), cancellation);
    }

    /// <summary>Fills the folder, and leaves it to the caller to finish.</summary>
    internal static async Task<Summary> Run(
        IGrainFactory grains, LoadedScenario loaded, ResultsFolder folder, StudyOptions options, IStudyObserver? observer, CancellationToken cancellation)
    {
        var scenario = loaded.Scenario;
        var warnings = new List<string>();
        void Warn(string? warning)
        {
            if (warning is not null && !warnings.Contains(warning))
            {
                warnings.Add(warning);
                observer?.Warn(warning);
            }
        }

        loaded.Warnings.ToList().ForEach(Warn);
        var study = new GrainStudy(grains, scenario, options.Catalog);
        void Planned(int days) => observer?.Advance("Planning days", days, scenario.Timeline.Days.Count);
        Planned(0);
        var plans = await study.Plan(Planned, cancellation);
        plans.Warnings(scenario).ToList().ForEach(Warn);
        var (runs, details, sample) = (new RunTables(folder, scenario), new DetailTables(folder, scenario), new StudySample(scenario));
        observer?.Advance("Runs", 0, scenario.MonteCarlo.Runs);
        var precision = scenario.MonteCarlo.Precision is { } width ? new PrecisionRule(width, scenario.Microgrids.Count, sample.FirstRun) : null;
        await foreach (var whole in study.Run(plans.Plans, options.DetailedRuns, cancellation))
        {
            var batch = precision?.Take(whole) ?? whole;
            runs.Write(batch);
            details.Write(batch);
            sample.Add(batch);
            observer?.Advance("Runs", sample.Runs, precision?.IsMet == true ? sample.Runs : scenario.MonteCarlo.Runs);
            if (precision?.IsMet == true)
            {
                break;
            }
        }

        if (precision?.IsMet == false)
        {
            Warn(FormattableString.Invariant($"All {sample.Runs} runs are done, but monte_carlo.precision is not reached."));
        }

        if (sample.WasClipped)
        {
            Warn(ScenarioReader.ClippingWarning(scenario.Market));
        }

        var optima = await FindOptima(scenario, options.Efficiency ? Math.Min(options.DetailedRuns, sample.Runs) : 0, observer).WaitAsync(cancellation);
        Warn(scenario.Solver.WarningFor("An optimum", optima.Select(optimum => optimum.Gap).DefaultIfEmpty().Max()));
        var summary = new Summary(scenario, options.Catalog, plans, sample, optima, warnings);
        PlanTables.Write(folder, scenario, plans);
        ScenarioWriter.Write(folder.Create("scenario.json"), scenario, options.Catalog, indented: true);
        JsonOutput.Write(folder.Create(ResultsFolder.Summary), summary.ToJson());
        return summary;
    }

    /// <summary>The optimum needs everyone's assets, which no grain has, so the client finds it.</summary>
    private static async Task<List<JointOptimum>> FindOptima(Scenario scenario, int runs, IStudyObserver? observer)
    {
        var threads = new SolverThreads();
        var optima = new List<JointOptimum>();
        foreach (var search in Enumerable.Range(0, runs).Select(run => threads.Run(() => JointOptimum.Find(scenario, run))).ToList())
        {
            observer?.Advance("Optima", optima.Count, runs);
            optima.Add(await search);
            observer?.Advance("Optima", optima.Count, runs);
        }

        return optima;
    }
}
