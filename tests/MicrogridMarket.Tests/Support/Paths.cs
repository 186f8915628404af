namespace MicrogridMarket.Tests.Support;

internal static class Paths
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string InRepository(string path) => Path.Combine(Root, path);

    public static string Fixture(string path) => Path.Combine(Root, "tests", "MicrogridMarket.Tests", "Fixtures", path);

    /// <summary>Third-party data lies beside the repository. Without it, the test skips.</summary>
    public static string Shared(string path)
    {
        var full = Path.GetFullPath(Path.Combine(Root, "..", "shared", path));
        Skip.IfNot(Path.Exists(full), $"../shared/{path} is absent.");
        return full;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "MicrogridMarket.sln"))
            ? folder
            : FindRoot(Path.GetDirectoryName(folder.TrimEnd(Path.DirectorySeparatorChar)));
}

/// <summary>A folder that lasts as long as a test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("mgmarket-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
