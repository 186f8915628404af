using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>The tables that grow with the runs. Their rows come ready-made in each <see cref="RunDigest"/>.</summary>
internal sealed class RunFiles
{
    private readonly Stream[] streams;

    public RunFiles(ResultsFolder folder, DigestLayout layout)
    {
        streams = Array.ConvertAll(Tables(layout), folder.Create);
        foreach (
            var (stream, header) in streams.Zip([
                .. RunTables.Headers(layout),
                .. DetailTables.Headers,
                .. NetworkTables.Headers,
            ])
        )
        {
            _ = new CsvFile(stream, header);
        }
    }

    public static string[] Tables(DigestLayout layout) =>
        [
            "runs.csv",
            "system.csv",
            "market.csv",
            "positions.csv",
            "dispatch.csv",
            "bids.csv",
            "days.csv",
            .. layout.HasNetwork ? NetworkTables.Tables : [],
        ];

    public void Append(RunDigest digest)
    {
        foreach (var (stream, rows) in streams.Zip(digest.Rows))
        {
            PieceStream.Unpack(rows, digest.AreRowsCompressed, stream);
        }
    }
}
