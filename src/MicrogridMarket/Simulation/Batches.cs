using MicrogridMarket.Participants;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Cuts a study's runs into batches: large enough to outweigh the messages, and small enough to keep memory flat.
/// </summary>
internal static class Batches
{
    private const int AssetRunsInABatch = 45_000;
    private const int RecordsInABatch = 500_000;
    private const int MinRuns = 16;
    private const int MaxRuns = 256;

    public static IEnumerable<Batch> Of(Scenario scenario, RunRange range, int lanes)
    {
        var (firstRun, runs, detailedRuns) = range;
        var assets = scenario.Microgrids.Sum(microgrid => (long)microgrid.Assets.Count);
        var size = (int)Math.Clamp(AssetRunsInABatch / assets, MinRuns, MaxRuns);

        // Each lane gets the same number of batches, so that they finish together.
        var count = lanes * (int)Math.Ceiling(Math.Max(1.0, runs - firstRun) / size / lanes);
        size = Math.Max(1, (runs - firstRun + count - 1) / count);
        var maxDetailed = (int)Math.Clamp(RecordsInABatch / (assets * scenario.Timeline.Count), 1, size);
        for (var first = firstRun; first < runs; )
        {
            var detailed = Math.Max(0, Math.Min(detailedRuns, runs) - first);
            var batch = new Batch(
                first,
                detailed > maxDetailed ? maxDetailed : Math.Min(size, runs - first),
                Math.Min(detailed, maxDetailed)
            )
            {
                FirstCountedRun = scenario.FirstCountedRun,
                IsRehearsal = range.IsRehearsal,
            };
            first += batch.Runs;
            yield return batch;
        }
    }
}
