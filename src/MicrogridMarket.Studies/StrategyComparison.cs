using System.Text.Json.Nodes;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Strategies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>
/// Runs one study for each strategy or design, each into its own folder. Nothing is finished until all are.
/// </summary>
internal sealed class StrategyComparison : IDisposable
{
    private readonly IReadOnlyList<(string Label, LoadedScenario Loaded)> studies;
    private readonly int[] chosen;
    private readonly string path;

    // The comparison's own folder, and then each strategy's.
    private readonly List<ResultsFolder> folders = [];

    public StrategyComparison(
        LoadedScenario loaded,
        IReadOnlyList<(string Label, Strategy Strategy)> strategies,
        int[] chosen,
        string folder,
        RunSettings settings
    )
        : this(
            [.. strategies.Select(each => (each.Label, With(loaded, chosen, each.Strategy)))],
            chosen,
            folder,
            settings
        ) { }

    /// <param name="studies">They have the same microgrids, seed and runs.</param>
    /// <param name="chosen">The microgrids whose profits are compared.</param>
    /// <param name="folder">Takes the comparison, and a folder for each study.</param>
    /// <param name="settings">For each study.</param>
    public StrategyComparison(
        IReadOnlyList<(string Label, LoadedScenario Loaded)> studies,
        int[] chosen,
        string folder,
        RunSettings settings
    )
    {
        var loaded = studies[0].Loaded;
        this.studies = studies;
        this.chosen = chosen;
        path = folder;
        try
        {
            var top = settings.Open(folder, ResultKind.Compare, loaded.InputPaths);
            folders.Add(top);
            if (
                settings.Resume
                && !top.IsReplacing
                && Comparison.LabelsIn(folders[0]).Except(studies.Select(each => each.Label)).FirstOrDefault()
                    is { } dropped
            )
            {
                throw new InputException(
                    $"{folder}: --resume: the comparison in this folder also has "
                        + $"{UserText.Quoted(dropped)}; give that one again, or --force to start again"
                );
            }

            // Where a comparison that was begun with --force has not reached a strategy, it is still to replace that
            // one.
            ResultsFolder Open(string at)
            {
                var isReplaced = top.IsReplacing && !File.Exists(Path.Combine(at, ResultsFolder.Progress));
                return (isReplaced ? settings with { Resume = false, Force = true } : settings).Open(
                    at,
                    ResultKind.Run,
                    loaded.InputPaths
                );
            }

            folders.AddRange(studies.Select(each => Open(Path.Combine(folder, each.Label))));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Whether the studies differ in their market's design, and not in strategies.</summary>
    public bool IsOfDesigns { get; init; }

    public async Task<Comparison> Run(
        IStudyExecutor executor,
        RunSettings settings,
        IStudyObserver? observer,
        CancellationToken cancellation
    )
    {
        var top = folders[0];
        if (top.Existing == Existing.Replace)
        {
            folders.ForEach(folder => folder.ForgetProgress());
            top.SaveProgress(_ => new JsonObject { ["command"] = ResultKind.Compare.Command });
        }

        try
        {
            return await RunEach(executor, settings, observer, cancellation);
        }
        catch (InputException)
            when (top.Existing == Existing.Replace && !folders.Skip(1).Any(folder => folder.IsResumable))
        {
            top.ForgetProgress();
            throw;
        }
        catch (Exception error)
            when (error is UnfinishedException
                || (UnfinishedException.MayFollow(error) && folders.Exists(folder => folder.IsResumable))
            )
        {
            throw new UnfinishedException(path, error is UnfinishedException ? error.InnerException! : error);
        }
    }

    public void Dispose() => InnerFoldersFirst().ForEach(folder => folder.Dispose());

    private static LoadedScenario With(LoadedScenario loaded, int[] chosen, Strategy strategy)
    {
        var microgrids = loaded.Scenario.Microgrids.Select(
            (microgrid, i) => chosen.Contains(i) ? microgrid with { Strategy = strategy } : microgrid
        );
        return loaded with { Scenario = loaded.Scenario with { Microgrids = [.. microgrids] } };
    }

    private List<ResultsFolder> InnerFoldersFirst() => [.. Enumerable.Reverse(folders)];

    private async Task<Comparison> RunEach(
        IStudyExecutor executor,
        RunSettings settings,
        IStudyObserver? observer,
        CancellationToken cancellation
    )
    {
        var monteCarlo = studies[0].Loaded.Scenario.MonteCarlo;
        var finished = new List<(string, Summary)>();
        foreach (var ((label, loaded), folder) in studies.Zip(folders.Skip(1)))
        {
            var own = loaded with { Scenario = loaded.Scenario with { MonteCarlo = monteCarlo } };
            var labelled = observer is null ? null : new LabelledObserver(observer, label);
            var results = await new StudyRun(executor, own, settings, labelled)
            {
                Label = $"{StudyRun.LabelOf(own.Scenario)}: {label}",
            }.Into(folder, cancellation);
            finished.Add((label, results));

            // Runs are compared in pairs, so a precision settles their number once, in the first study.
            monteCarlo = monteCarlo with { Runs = results.Sample.Runs, Precision = null };
        }

        foreach (
            var other in Directory
                .GetDirectories(path)
                .Order()
                .Where(other => File.Exists(Path.Combine(other, ResultsFolder.Summary)))
        )
        {
            if (studies.All(each => each.Label != Path.GetFileName(other)))
            {
                observer?.Warn($"{other} holds results that are no part of this comparison.");
            }
        }

        var comparison = new Comparison(finished, chosen, IsOfDesigns);
        comparison.Write(folders[0]);
        ResultsFolder.FinishAll(InnerFoldersFirst());
        return comparison;
    }
}
