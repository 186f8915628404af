using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Expands a path with <c>*</c> or <c>?</c> in it.</summary>
internal static class FilePattern
{
    /// <summary>The files that match, in order of name. A plain path stands for itself.</summary>
    public static List<string> Expand(string path)
    {
        if (!IsPattern(path) || File.Exists(path))
        {
            return [path];
        }

        // Excel keeps a lock file, whose name starts with "~$", beside each workbook that is open.
        var files = Matches(path)
            .Where(file => File.Exists(file) && !Path.GetFileName(file).StartsWith("~$", StringComparison.Ordinal));
        return files.Order(StringComparer.Ordinal).ToList() is [_, ..] found
            ? found
            : throw new InputException($"{path}: no file matches this pattern");
    }

    private static bool IsPattern(string path) => path.AsSpan().ContainsAny('*', '?');

    private static IEnumerable<string> Matches(string path)
    {
        if (!IsPattern(path) || Directory.Exists(path))
        {
            return [path];
        }

        IEnumerable<string> Within(string folder)
        {
            var place = folder.Length == 0 ? "." : folder;
            var entries = Directory.Exists(place)
                ? Directory.GetFileSystemEntries(place, Path.GetFileName(path), new EnumerationOptions())
                : [];
            return entries.Select(entry => Path.Combine(folder, Path.GetFileName(entry)));
        }

        return Matches(Path.GetDirectoryName(path) ?? "").SelectMany(Within);
    }
}
