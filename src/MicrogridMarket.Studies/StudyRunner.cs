using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>
/// Runs studies from a program. <see cref="InProcess"/> makes one that needs no Orleans, and <c>GrainRunner</c> in
/// MicrogridMarket.Cluster makes those that use grains. All give the same results.
/// </summary>
public sealed class StudyRunner : IAsyncDisposable
{
    private readonly IStudyExecutor executor;

    internal StudyRunner(IStudyExecutor executor) => this.executor = executor;

    /// <summary>A runner that works by plain calls, on this machine's cores.</summary>
    /// <param name="catalog">The kinds that scenarios may use. The default is <see cref="Catalog.Default"/>.</param>
    public static StudyRunner InProcess(Catalog? catalog = null) =>
        new(new InProcessExecutor(catalog ?? Catalog.Default));

    /// <summary>Checks a scenario as if it came from a file, plans it, and simulates its runs.</summary>
    /// <exception cref="InputException">The scenario or the folder cannot be used.</exception>
    public async Task<StudyResults> RunAsync(
        Scenario scenario,
        RunSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        settings ??= new RunSettings();
        ArgumentOutOfRangeException.ThrowIfNegative(settings.DetailedRuns);

        var loaded = ScenarioReader.FromCode(scenario, executor.Catalog);
        var batches = new List<BatchResult>();
        var study = new StudyRun(executor, loaded, settings, observer: null) { OnBatch = batches.Add };
        if (settings.Folder is null)
        {
            return new StudyResults(await study.InMemory(cancellation), batches);
        }

        using var folder = settings.Open(settings.Folder, ResultKind.Run, inputs: []);
        var summary = await study.Into(folder, cancellation);
        folder.Finish();
        return new StudyResults(summary, batches);
    }

    /// <summary>Stops the silo, or leaves the cluster, that this runner started or joined.</summary>
    public ValueTask DisposeAsync() => executor.DisposeAsync();
}
