namespace MicrogridMarket.Files.Results;

/// <summary>
/// Replaces some files by others, all or none. Windows refuses to rename a file that another program holds: a virus
/// scanner for a moment, and a spreadsheet for as long as it is open.
/// </summary>
/// <param name="rename">Renames a file over any that has the new name.</param>
internal sealed class FileSwap(Action<string, string> rename)
{
    private const string Replaced = ".replaced";
    private const int Attempts = 8;

    // The pause doubles with each attempt, to about a second and a quarter in all.
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(10);

    public static FileSwap OnDisk { get; } = new((from, to) => File.Move(from, to, overwrite: true));

    public void Rename(string from, string to)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                rename(from, to);
                return;
            }
            catch (Exception error)
                when (attempt < Attempts
                    && error is (IOException and not FileNotFoundException) or UnauthorizedAccessException
                )
            {
                Thread.Sleep(FirstPause * (1 << (attempt - 1)));
            }
        }
    }

    /// <summary>Moves the old files aside, and then the new ones in, each in the order given.</summary>
    /// <exception cref="IOException">One cannot be moved. All are then as they were.</exception>
    public void Replace(string[] old, IEnumerable<(string From, string To)> fresh)
    {
        var done = new Stack<(string From, string To)>();
        foreach (
            var (from, to) in old.Where(File.Exists).Select(path => (path, path + Replaced)).ToList().Concat(fresh)
        )
        {
            try
            {
                Rename(from, to);
                done.Push((from, to));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                while (done.TryPop(out var move))
                {
                    Rename(move.To, move.From);
                }

                var name = to.EndsWith(Replaced, StringComparison.Ordinal) ? from : to;
                throw new IOException(
                    $"{name} cannot be replaced; close any program that has it open. The earlier results are "
                        + $"whole. ({error.Message})",
                    error
                );
            }
        }

        Array.ForEach(old, path => DeleteIfFree(path + Replaced));
    }

    private static void DeleteIfFree(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The new results are whole, and the next study here removes it.
        }
    }
}
