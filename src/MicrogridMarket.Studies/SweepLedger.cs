using System.Text.Json.Nodes;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Studies;

/// <summary>Enters a sweep's cases into its table, and keeps them in its folder until it is finished.</summary>
internal sealed class SweepLedger
{
    private readonly SweepTable table;
    private readonly ResultsFolder? folder;
    private readonly StoredLines<SweptCase>? stored;
    private readonly IStudyObserver? observer;

    /// <summary>
    /// If the folder is to be continued, checks that it holds this sweep, and enters the cases that it has.
    /// </summary>
    public SweepLedger(SweepTable table, ResultsFolder? folder, IStudyObserver? observer)
    {
        this.table = table;
        this.folder = folder;
        this.observer = observer;
        if (folder is null)
        {
            return;
        }

        if (folder.Existing == Existing.Replace)
        {
            folder.ForgetProgress();
        }

        var note = folder.IsResumable ? ResultsFolder.Progress : ResultsFolder.Summary;
        if (
            folder.Existing == Existing.Continue
            && File.Exists(folder.PathOf(note))
            && folder.ReadNote(note)?["sweep_hash"]?.ToString() != table.Fingerprint
        )
        {
            throw new InputException(
                $"{folder.Path}: --resume: the sweep in this folder has other cases, or another version made it; "
                    + "add --force in place of --resume to start again"
            );
        }

        stored = new StoredLines<SweptCase>(folder, ResultsFolder.StoredCases);
        stored.Read().ForEach(Show);
    }

    /// <summary>How many cases are done.</summary>
    public int Count { get; private set; }

    public void Enter(SweptCase next)
    {
        if (folder is { IsResumable: false })
        {
            folder.SaveProgress(_ => new JsonObject
            {
                ["command"] = ResultKind.Sweep.Command,
                ["sweep_hash"] = table.Fingerprint,
            });
        }

        stored?.Append(next);
        Show(next);
    }

    private void Show(SweptCase next)
    {
        table.Add(next);
        Array.ForEach(next.Warnings, warning =>
            observer?.Warn(FormattableString.Invariant($"case {Count}: {warning}"))
        );
        Count++;
    }
}
