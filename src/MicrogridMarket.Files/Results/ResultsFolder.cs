using System.Text.Json.Nodes;
using MicrogridMarket.Files.Reports;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Results;

/// <summary>What to do with a study that a folder holds already.</summary>
internal enum Existing
{
    Refuse,
    Replace,
    Continue,
}

/// <summary>
/// The folder that a study writes to. Files are written under working names and take their own only at the end,
/// <c>summary.json</c> last. So a study that fails leaves earlier results whole, and never looks finished.
/// </summary>
internal sealed class ResultsFolder : IDisposable
{
    public const string Summary = "summary.json";
    public const string ScenarioCopy = "scenario.json";
    public const string Progress = "progress.partial";
    public const string StoredPlans = "plans.partial";
    public const string StoredCases = "cases.partial";

    private const string Working = ".partial";
    private const string ReplacesKey = "replaces";

    private readonly string[] own;

    // Those of the finished results that it holds, which may be another command's.
    private readonly string[] earlier;
    private readonly bool existed;
    private readonly Dictionary<string, FileStream> open = [];

    /// <param name="path">It is made if need be.</param>
    /// <param name="kind">What is to be written.</param>
    /// <param name="existing">What to do with an earlier study's files.</param>
    /// <param name="inputs">
    /// Full paths of files that must not be replaced, whatever <paramref name="existing"/> says.
    /// </param>
    public ResultsFolder(string path, ResultKind kind, Existing existing, IEnumerable<string> inputs)
    {
        Path = path;
        Existing = existing;
        own = kind.FileNames;
        if (File.Exists(path) || string.IsNullOrWhiteSpace(path))
        {
            throw new InputException($"--out {UserText.Quoted(path)}: this must name a folder");
        }

        bool IsInput(string name) =>
            inputs.Contains(System.IO.Path.GetFullPath(PathOf(name)), StringComparer.OrdinalIgnoreCase);
        var held = ResultKind.OfFile(PathOf(Summary));
        earlier = [.. held?.FileNames.Where(name => !IsInput(name)) ?? []];

        // A study's own copy of its scenario may be replaced along with its results; a user's may not.
        var taken = own.Where(name => File.Exists(PathOf(name))).ToList();
        if (taken.Find(name => IsInput(name) && !(name == ScenarioCopy && held == ResultKind.Run)) is { } input)
        {
            throw new InputException(
                $"{PathOf(input)}: the study reads this file, and the results would replace it; choose another folder"
            );
        }

        IsResumable = File.Exists(PathOf(Progress));
        if (
            taken.Count > 0
            && (existing == Existing.Refuse || (existing == Existing.Continue && held != kind && !IsResumable))
        )
        {
            throw new InputException(
                $"{path}: "
                    + $"this folder already holds {(taken[0] == Summary ? "finished results" : taken[0])}; "
                    + "choose another, or add --force to replace them"
            );
        }

        existed = Directory.Exists(path);
        try
        {
            Directory.CreateDirectory(path);

            // Held open to the end, this also keeps a second study out of the folder.
            open[Summary] = new FileStream(
                PathOf(Summary) + Working,
                FileMode.Create,
                FileAccess.Write,
                FileShare.None
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: results cannot be written here, or another study is writing here: {error.Message}"
            );
        }

        var note = IsResumable ? ReadNote(Progress) : null;
        var canResume = IsResumable && (note?["command"]?.ToString() ?? ResultKind.Run.Command) == kind.Command;
        IsReplacing = existing == Existing.Replace || (existing == Existing.Continue && note?[ReplacesKey] is not null);
        if (IsResumable && existing != Existing.Replace && (existing == Existing.Refuse || !canResume))
        {
            Dispose();
            throw new InputException(
                $"{path}: this folder holds an unfinished study; "
                    + $"{(canResume ? "add --resume to continue it" : "choose another")}, "
                    + "or --force to start again"
            );
        }
    }

    public string Path { get; }

    public Existing Existing { get; }

    /// <summary>
    /// Whether its tables become Parquet files when it is finished. By default, only if it continues such files.
    /// </summary>
    public bool? AsParquet { get; init; }

    /// <summary>
    /// Whether its study was begun with <c>--force</c>, so that finished results here are no part of it.
    /// </summary>
    public bool IsReplacing { get; }

    /// <summary>Whether it holds progress, which outlasts a failure.</summary>
    public bool IsResumable { get; private set; }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    public Stream Create(string name) => open.GetValueOrDefault(name) ?? Open(name, FileMode.Create);

    /// <summary>
    /// Opens a table to go on with it: from a length of its working file, or else from the whole of the finished one.
    /// </summary>
    public void Continue(string name, long? length)
    {
        var working = PathOf(name) + Working;
        if (length is null || !File.Exists(working))
        {
            // If the study was stopped while it finished, the table has its own name already. Any other is an earlier
            // study's.
            ResultReader.CopyAsCsv(Path, name, working);
            if (length is not null && new FileInfo(working).Length != length)
            {
                File.Delete(working);
                throw new InputException($"{working}: this file is missing; add --force to start again");
            }
        }

        var stream = Open(name, FileMode.Open);
        stream.SetLength(
            stream.Length < length
                ? throw new InputException($"{working}: this file is shorter than it was; add --force to start again")
                : length ?? stream.Length
        );
        stream.Seek(0, SeekOrigin.End);
    }

    /// <summary>Reads one of its tables as far as it has been written.</summary>
    public ResultReader Read(string name)
    {
        open[name].Flush();
        return ResultReader.OfCsv(PathOf(name) + Working);
    }

    /// <summary>Hands all that is written to the system, and then notes it in one step.</summary>
    /// <param name="describe">Makes the note from the tables' lengths.</param>
    public void SaveProgress(Func<IEnumerable<(string Name, long Length)>, JsonNode> describe)
    {
        open.Values.ToList().ForEach(stream => stream.Flush());
        var tables = open.Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal));
        var note = describe(tables.Select(file => (file.Key, file.Value.Length)));
        if (IsReplacing)
        {
            note[ReplacesKey] = true;
        }

        File.WriteAllText(PathOf(Progress) + Working, note.ToJsonString());
        FileSwap.OnDisk.Rename(PathOf(Progress) + Working, PathOf(Progress));
        IsResumable = true;
    }

    /// <summary>Writes <c>summary.json</c>, and the report from it and the tables, which must be complete.</summary>
    public void Summarise(JsonNode summary, Func<int, ArraySegment<double>>? profitsOf = null)
    {
        using var text = new MemoryStream();
        JsonOutput.Write(text, summary);
        text.WriteTo(Create(Summary));
        open.Values.ToList().ForEach(stream => stream.Flush());
        Report.Write(
            JsonNode.Parse(text.ToArray())!,
            name => ResultReader.OfCsv(PathOf(name) + Working),
            Create(Report.FileName),
            profitsOf
        );
    }

    /// <summary>Gives the files of all the folders their own names. If one cannot be replaced, none is.</summary>
    public static void FinishAll(IReadOnlyList<ResultsFolder> folders, FileSwap? swap = null)
    {
        var fresh = folders.SelectMany(folder => folder.CloseFiles().Select(folder.PathOf)).ToList();

        // A summary is the first to go and the last to come, so a folder that is half done never looks finished.
        string[] old =
        [
            .. folders.Reverse().SelectMany(folder => folder.own.Union(folder.earlier).Select(folder.PathOf)),
        ];
        try
        {
            (swap ?? FileSwap.OnDisk).Replace(old, fresh.Select(path => (path + Working, path)));
        }
        catch (IOException error) when (folders.Any(folder => folder.IsResumable))
        {
            throw new IOException(
                $"{error.Message}\nThe new results are kept too. Add --resume in place of any --force to finish them.",
                error
            );
        }

        foreach (var folder in folders)
        {
            folder.open.Clear();
            folder.ForgetProgress();
        }
    }

    public void Finish() => FinishAll([this]);

    /// <summary>
    /// Converts its tables if need be, and returns the names of the files that are to stay, the summary last.
    /// </summary>
    private List<string> CloseFiles()
    {
        open.Values.ToList().ForEach(stream => stream.Flush());
        var asParquet = AsParquet
            ?? (
                Existing == Existing.Continue
                && !IsReplacing
                && Array.Exists(own, name =>
                    name.EndsWith(".parquet", StringComparison.Ordinal) && File.Exists(PathOf(name))
                )
            );
        var converted = asParquet
            ? open.Keys.Where(name => name.EndsWith(".csv", StringComparison.Ordinal)).ToList()
            : [];
        foreach (var name in converted)
        {
            using var rows = Read(name);
            var target = Create(System.IO.Path.ChangeExtension(name, "parquet"));
            ParquetTable.Write(rows, target);
            target.Flush();
        }

        open.Values.ToList().ForEach(stream => stream.Dispose());
        return [.. open.Keys.Except(converted).OrderBy(name => name == Summary)];
    }

    /// <summary>Removes the working files of a study that did not finish, unless it can be resumed.</summary>
    public void Dispose()
    {
        foreach (var (name, stream) in open)
        {
            try
            {
                stream.Dispose();
            }
            catch (IOException)
            {
                // The disk is full; the error that stopped the study says so.
            }

            if (!IsResumable || name == Summary)
            {
                File.Delete(PathOf(name) + Working);
            }
        }

        if (open.Count > 0 && !existed && !Directory.EnumerateFileSystemEntries(Path).Any())
        {
            Directory.Delete(Path);
        }

        open.Clear();
    }

    /// <summary>Removes all that a stopped study left to be resumed from.</summary>
    public void ForgetProgress()
    {
        foreach (
            var name in own.Union(ResultKind.Run.FileNames)
                .Except(open.Keys)
                .Append(Progress)
                .Select(name => name + Working)
                .Prepend(StoredPlans)
                .Prepend(StoredCases)
                .Prepend(Progress)
        )
        {
            File.Delete(PathOf(name));
        }

        IsResumable = false;
    }

    /// <summary>Its note of progress, or its summary. It is null if that file is no JSON object.</summary>
    public JsonObject? ReadNote(string name)
    {
        try
        {
            return JsonNode.Parse(File.ReadAllBytes(PathOf(name))) as JsonObject;
        }
        catch (System.Text.Json.JsonException)
        {
            return null;
        }
    }

    private FileStream Open(string name, FileMode mode) =>
        open[name] = new FileStream(PathOf(name) + Working, mode, FileAccess.Write, FileShare.Read, 1 << 16);
}
