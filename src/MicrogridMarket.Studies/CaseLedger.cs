using System.IO.Hashing;
using System.Text;
using System.Text.Json.Nodes;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Studies;

/// <summary>
/// Keeps the finished cases of a command in its folder, so that <c>--resume</c> need not do them again.
/// </summary>
internal sealed class CaseLedger<T>
{
    private readonly ResultsFolder folder;
    private readonly ResultKind kind;
    private readonly string? fingerprint;
    private readonly StoredLines<T> stored;

    /// <summary>If the folder is to be continued, checks that it holds the same work.</summary>
    public CaseLedger(ResultsFolder folder, ResultKind kind, string? fingerprint)
    {
        this.folder = folder;
        this.kind = kind;
        this.fingerprint = fingerprint;
        if (folder.Existing == Existing.Replace)
        {
            folder.ForgetProgress();
        }

        var note = folder.IsResumable ? ResultsFolder.Progress : ResultsFolder.Summary;
        if (
            folder.Existing == Existing.Continue
            && File.Exists(folder.PathOf(note))
            && folder.ReadNote(note)?[kind.HashKey]?.ToString() != fingerprint
        )
        {
            throw new InputException(
                $"{folder.Path}: --resume: the {kind.Command} in this folder has other cases, or another "
                    + "version made it; "
                    + "add --force in place of --resume to start again"
            );
        }

        stored = new StoredLines<T>(folder, ResultsFolder.StoredCases);
        Earlier = stored.Read();
    }

    /// <summary>The cases that a stopped command had done, in order.</summary>
    public List<T> Earlier { get; }

    public void Append(T next)
    {
        if (!folder.IsResumable)
        {
            folder.SaveProgress(_ => new JsonObject { ["command"] = kind.Command, [kind.HashKey] = fingerprint });
        }

        stored.Append(next);
    }

    /// <summary>Does the work. If that stops, its error says how to go on.</summary>
    public async Task<TResult> Guard<TResult>(Func<Task<TResult>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception error) when (folder.IsResumable && UnfinishedException.MayFollow(error))
        {
            throw new UnfinishedException(folder.Path, error);
        }
        catch (InputException)
        {
            // A case that has no plan would stop a resumed command too.
            folder.ForgetProgress();
            throw;
        }
    }
}

/// <summary>Tells one command's work from another's.</summary>
internal static class Fingerprint
{
    /// <summary>A hash of this version of the product, and of some lines that describe the work.</summary>
    public static string Of(params IEnumerable<string> lines) =>
        Convert.ToHexString(
            XxHash128.Hash(Encoding.UTF8.GetBytes(string.Join('\n', [Summary.ProductVersion, .. lines])))
        );

    /// <summary>A line for a scenario with its number of runs.</summary>
    public static string Line(Scenario scenario, Catalog catalog) =>
        FormattableString.Invariant($"{Checkpoint.Hash(scenario, catalog)} {scenario.MonteCarlo.Runs}");
}
