using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cluster;

/// <summary>Runs a study from a scenario file to a results folder.</summary>
public static class Study
{
    /// <summary>Does what <c>mgmarket run</c> does.</summary>
    /// <param name="scenario">A scenario file, or a folder with a <c>scenario.yaml</c>.</param>
    /// <param name="folder">Where the results go.</param>
    /// <param name="options">The rest of the command's options.</param>
    /// <param name="cancellation">
    /// Stops the study, and leaves what is done for <see cref="StudyOptions.Resume"/>.
    /// </param>
    /// <returns>The text of <c>summary.json</c>.</returns>
    /// <exception cref="InputException">The scenario or the folder cannot be used.</exception>
    public static async Task<string> RunAsync(
        string scenario,
        string folder,
        StudyOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new StudyOptions();
        ArgumentOutOfRangeException.ThrowIfNegative(options.DetailedRuns);
        var loaded = ScenarioReader.Load(scenario, options.Overrides, options.Catalog);
        using var results = options.Settings.Open(folder, ResultKind.Run, loaded.InputPaths);
        await using var executor = await GrainExecutor.Connect(
            options.ClusterFile,
            options.Catalog,
            mayBeTraced: true,
            cancellation
        );
        await new StudyRun(executor, loaded, options.Settings, observer: null).Into(results, cancellation);
        results.Finish();
        return await File.ReadAllTextAsync(Path.Combine(folder, ResultsFolder.Summary), cancellation);
    }
}
