using MicrogridMarket.Networks;

namespace MicrogridMarket.Files.Networks;

/// <summary>Reads a network from a MATPOWER case or from pandapower's JSON, whichever the text is.</summary>
internal static class NetworkFile
{
    public static Network Read(string path, Action<string> note) =>
        Parse(TextFile.Decode(TextFile.ReadBytes(path), path, note), path, note);

    public static Network Parse(string text, string source, Action<string> note) =>
        text.AsSpan().TrimStart().StartsWith('{')
            ? new PandapowerReader(text, source, note).Read()
            : new MatpowerReader(text, source).Read(note);
}
