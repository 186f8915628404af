using System.Text.Json;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>
/// Finished pieces of work, such as days of plans, kept on disk a line each until the folder is finished. A resumed
/// command need not do them again.
/// </summary>
internal sealed class StoredLines<T>(ResultsFolder folder, string name)
{
    private readonly string path = folder.PathOf(name);

    /// <summary>How many the file holds.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// Reads what a stopped command stored. It drops a line that was cut short or cannot be read, and all after it.
    /// </summary>
    public List<T> Read()
    {
        var pieces = new List<T>();
        if (!File.Exists(path))
        {
            return pieces;
        }

        var fileLength = folder.IsResumable ? new FileInfo(path).Length : 0;
        var goodLength = 0L;
        try
        {
            // The lines are ASCII, so their characters are their bytes.
            foreach (var line in File.ReadLines(path).TakeWhile(line => goodLength + line.Length < fileLength))
            {
                pieces.Add(JsonSerializer.Deserialize<T>(line, ModelJson.Options)!);
                goodLength += line.Length + 1;
            }
        }
        catch (JsonException)
        {
            // The work from here on is done again.
        }

        using var file = File.OpenWrite(path);
        file.SetLength(goodLength);
        Count = pieces.Count;
        return pieces;
    }

    public void Append(T piece)
    {
        File.AppendAllBytes(path, [.. JsonSerializer.SerializeToUtf8Bytes(piece, ModelJson.Options), (byte)'\n']);
        Count++;
    }
}
