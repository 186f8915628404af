using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>
/// Consecutive runs, made ready to be stored by whoever ran them. Its numbers are rounded as the tables are, so runs
/// that are read back give the same statistics.
/// </summary>
/// <param name="FirstRun">From 0.</param>
/// <param name="Profits">By microgrid, and then by run.</param>
/// <param name="System">By run.</param>
/// <param name="Sums">Over these runs.</param>
internal sealed record RunDigest(int FirstRun, double[] Profits, SystemTotals[] System, StudySums Sums)
{
    // With more microgrids × periods × detailed runs than this, the rows would take hundreds of MB.
    private const int ManyDetails = 100_000;

    public int Runs => System.Length;

    /// <summary>
    /// The CSV rows of each of <see cref="RunFiles.Tables"/>, in pieces. It is empty if no table is written.
    /// </summary>
    public byte[][][] Rows { get; init; } = [];

    /// <summary>See <see cref="PieceStream"/>.</summary>
    public bool AreRowsCompressed { get; init; }

    /// <summary>It is empty unless <see cref="DigestLayout.KeepsBatches"/>.</summary>
    public BatchResult[] Batches { get; init; } = [];

    /// <summary>Runs some consecutive batches.</summary>
    public static async Task<RunDigest> Of(
        Batch[] job,
        Func<Batch, Task<BatchResult>> run,
        Timeline timeline,
        DigestLayout layout
    )
    {
        var first = job[0].FirstRun;
        var runs = job.Sum(batch => batch.Runs);
        var digest = new RunDigest(
            first,
            new double[layout.Places.Length * runs],
            new SystemTotals[runs],
            StudySums.Zero(timeline, layout)
        );
        var isLarge = (long)layout.Places.Length * timeline.Count * job.Sum(batch => batch.DetailedRuns) > ManyDetails;
        var rows = RunFiles.Tables(layout).ToDictionary(name => name, _ => new PieceStream(compresses: isLarge));
        var kept = new List<BatchResult>();
        foreach (var batch in job)
        {
            var result = await run(batch);
            result = result with { Microgrids = Array.ConvertAll(layout.Places, place => result.Microgrids[place]) };
            digest.Enter(result);
            digest.Sums.Add(
                StudySums.None with
                {
                    Reliability = layout.Reliability?.SumsOf(result, timeline.Hours) ?? [],
                }
            );
            kept.AddRange(
                layout.KeepsBatches ? [result with { Periods = [], NetworkSums = [], NetworkRecords = [] }] : []
            );
            if (layout.Rows is not null)
            {
                CsvFile Open(string table) => new(rows[table]);
                new RunTables(Open, layout).Write(result);
                DetailTables.Write(Open, timeline, layout, result);
                NetworkTables.Write(Open, timeline, layout, result);
            }
        }

        return digest with
        {
            Rows = layout.Rows is null ? [] : Array.ConvertAll(RunFiles.Tables(layout), name => rows[name].ToPieces()),
            AreRowsCompressed = isLarge,
            Batches = [.. kept],
        };
    }

    private void Enter(BatchResult result)
    {
        var batch = result.Batch;
        var offset = batch.FirstRun - FirstRun;
        Sums.Add(new StudySums(result.Periods, [], result.NetworkSums));
        for (var r = 0; r < batch.Runs; r++)
        {
            System[offset + r] = RunTables.AsStored(result.System[r]);
        }

        for (var i = 0; i < result.Microgrids.Length; i++)
        {
            for (var r = 0; r < batch.Runs; r++)
            {
                ref readonly var account = ref result.Microgrids[i].Accounts[r];
                Profits[(i * Runs) + offset + r] = JsonOutput.Tidy(account.Profit);
                if (batch.FirstRun + r >= batch.FirstCountedRun)
                {
                    Sums.Add(i, account);
                }
            }
        }
    }
}
