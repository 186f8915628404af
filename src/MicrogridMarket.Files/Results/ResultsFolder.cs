using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Results;

/// <summary>
/// The folder that a study writes to. Files are written under working names and take their own only at the end,
/// <c>summary.json</c> last. So a study that fails leaves earlier results whole, and never looks finished.
/// </summary>
internal sealed class ResultsFolder : IDisposable
{
    public const string Summary = "summary.json";
    private const string Working = ".partial";

    private static readonly string[] FileNames =
    [
        Summary, "scenario.json", "runs.csv", "system.csv", "market.csv", "positions.csv", "dispatch.csv", "bids.csv",
        "days.csv", "plans.csv", "predispatch.csv", "strategies.csv", "differences.csv",
    ];

    private readonly string path;
    private readonly bool existed;
    private readonly Dictionary<string, FileStream> open = [];

    /// <param name="path">It is made if need be.</param>
    /// <param name="force">Whether files of an earlier study may be replaced.</param>
    /// <param name="inputs">Full paths of files that must not be replaced, whatever <paramref name="force"/> says.</param>
    public ResultsFolder(string path, bool force, IEnumerable<string> inputs)
    {
        this.path = path;
        if (File.Exists(path) || string.IsNullOrWhiteSpace(path))
        {
            throw new InputException($"--out {UserText.Quoted(path)}: this must name a folder");
        }

        var taken = FileNames.Where(name => File.Exists(PathOf(name))).ToList();
        if (taken.Find(name => inputs.Contains(Path.GetFullPath(PathOf(name)), StringComparer.OrdinalIgnoreCase)) is { } input)
        {
            throw new InputException($"{PathOf(input)}: the study reads this file, and the results would replace it; choose another folder");
        }

        if (taken.Count > 0 && !force)
        {
            throw new InputException(
                $"{path}: this folder already holds {(taken[0] == Summary ? "finished results" : taken[0])}; choose another, or add --force to replace them");
        }

        existed = Directory.Exists(path);
        try
        {
            Directory.CreateDirectory(path);

            // Held open to the end, this also keeps a second study out of the folder.
            Create(Summary);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: results cannot be written here, or another study is writing here: {error.Message}");
        }
    }

    public Stream Create(string name) => open.GetValueOrDefault(name)
        ?? (open[name] = new FileStream(PathOf(name) + Working, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 16));

    public void Finish()
    {
        foreach (var stream in open.Values)
        {
            stream.Flush();
        }

        Array.ForEach(FileNames, name => File.Delete(PathOf(name)));
        foreach (var (name, stream) in open.OrderBy(file => file.Key == Summary))
        {
            stream.Dispose();
            File.Move(PathOf(name) + Working, PathOf(name));
        }

        open.Clear();
    }

    /// <summary>Removes the working files of a study that did not finish.</summary>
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

            File.Delete(PathOf(name) + Working);
        }

        if (open.Count > 0 && !existed && !Directory.EnumerateFileSystemEntries(path).Any())
        {
            Directory.Delete(path);
        }

        open.Clear();
    }

    private string PathOf(string name) => Path.Combine(path, name);
}
