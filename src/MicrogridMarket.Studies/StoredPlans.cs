using System.Text.Json;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>
/// The plans that a study keeps on disk until it finishes, a line for each day, so that it need not plan them again.
/// </summary>
internal sealed class StoredPlans(ResultsFolder folder)
{
    private readonly string path = folder.PathOf(ResultsFolder.StoredPlans);

    /// <summary>How many days the file holds.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// Reads the days that a stopped study stored. It drops a line that was cut short or cannot be read, and all after
    /// it.
    /// </summary>
    public List<StudyPlans> Read()
    {
        var days = new List<StudyPlans>();
        if (!File.Exists(path))
        {
            return days;
        }

        var fileLength = folder.IsResumable ? new FileInfo(path).Length : 0;
        var goodLength = 0L;
        try
        {
            foreach (var line in File.ReadLines(path).TakeWhile(line => goodLength + line.Length < fileLength))
            {
                days.Add(JsonSerializer.Deserialize<StudyPlans>(line, ModelJson.Options)!);
                goodLength += line.Length + 1;
            }
        }
        catch (JsonException)
        {
            // The days from here on are planned again.
        }

        using var file = File.OpenWrite(path);
        file.SetLength(goodLength);
        Count = days.Count;
        return days;
    }

    /// <summary>Appends the days that the file does not hold yet.</summary>
    public void Append(IReadOnlyList<StudyPlans> days)
    {
        for (; Count < days.Count; Count++)
        {
            File.AppendAllBytes(
                path,
                [.. JsonSerializer.SerializeToUtf8Bytes(days[Count], ModelJson.Options), (byte)'\n']
            );
        }
    }
}
