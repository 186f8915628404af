using MicrogridMarket.Participants;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Cuts a study's runs into batches: large enough to outweigh the messages, and small enough to keep memory flat.
/// </summary>
internal static class Batches
{
    private const int AssetRunsInABatch = 180_000;
    private const int RecordsInABatch = 500_000;
    private const int MinRuns = 16;
    private const int MaxRuns = 256;

    // Offers to switch take several more messages a period, so a batch with them is this many times as large.
    private const int GrowthForSwitches = 2;

    // With more assets than this, memory matters more than messages, and a batch has half those runs.
    private const int MostAssetsForMinRuns = 40_000;

    // A job of several batches simulates at most this many assets × periods × runs, and has at most this many rows.
    private const double WorkInAJob = 1e7;
    private const int ProfitsInAJob = 60_000;
    private const int AccountsInAJob = 32_000;

    // A client may hold the jobs of all lanes at once, so with more lanes than this they have fewer rows.
    private const double LanesWithFullJobs = 16;

    // Batches are joined only while each lane still gets this many jobs.
    private const int JobsForEachLane = 8;

    /// <summary>
    /// Groups the batches into jobs. A job's runs come back in one message, which costs the client less.
    /// </summary>
    public static List<Batch[]> InJobs(Scenario scenario, RunRange range, int lanes, DigestLayout layout)
    {
        var batches = Of(scenario, range, lanes).ToList();
        var plain = batches.FindAll(batch => batch.DetailedRuns == 0);
        var rows = layout is { Rows: not Keep.All, KeepsBatches: false } ? ProfitsInAJob : AccountsInAJob;
        var runs = Math.Min(
            WorkInAJob / scenario.Size,
            Math.Min(1, LanesWithFullJobs / lanes) * rows / scenario.Microgrids.Count
        );

        // A precision may stop the study at any run, and all work beyond it is wasted.
        var most = scenario.MonteCarlo.Precision is null ? plain.Count / (lanes * JobsForEachLane) : 1;
        var size = Math.Max(1, Math.Min(most, (int)(runs / (plain.FirstOrDefault()?.Runs ?? 1))));
        return
        [
            .. batches.Where(batch => batch.DetailedRuns > 0).Select(batch => new[] { batch }),
            .. plain.Chunk(size),
        ];
    }

    public static IEnumerable<Batch> Of(Scenario scenario, RunRange range, int lanes)
    {
        var (firstRun, runs, detailedRuns) = range;
        var buses = scenario.Network?.Equations.Loads.Length ?? 0;
        var assets = buses + scenario.Microgrids.Sum(microgrid => (long)microgrid.Assets.Count);
        var growth = scenario.Market.IsResponsive ? GrowthForSwitches : 1;
        var fewest = assets > MostAssetsForMinRuns ? MinRuns / 2 : MinRuns;
        var size = (int)Math.Clamp(growth * AssetRunsInABatch / assets, fewest, growth * MaxRuns);

        // Each lane gets the same number of batches, so that they finish together.
        var count = lanes * (int)Math.Ceiling(Math.Max(1.0, runs - firstRun) / size / lanes);
        size = Math.Max(1, (runs - firstRun + count - 1) / count);
        var maxDetailed = (int)Math.Clamp(RecordsInABatch / (assets * scenario.Timeline.Count), 1, size);
        var firstCountedRun = scenario.FirstCountedRun;
        for (var first = firstRun; first < runs; )
        {
            var detailed = Math.Max(0, Math.Min(detailedRuns, runs) - first);
            var batch = new Batch(
                first,
                detailed > maxDetailed ? maxDetailed : Math.Min(size, runs - first),
                Math.Min(detailed, maxDetailed)
            )
            {
                FirstCountedRun = firstCountedRun,
                IsRehearsal = range.IsRehearsal,
            };
            first += batch.Runs;
            yield return batch;
        }
    }
}
