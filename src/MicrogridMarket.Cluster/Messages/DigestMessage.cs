using System.Runtime.InteropServices;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Cluster.Messages;

/// <summary>Carries a <see cref="RunDigest"/> as plain bytes, so that the client has nothing to decode.</summary>
[GenerateSerializer]
[Immutable]
[Alias("DigestMessage")]
internal sealed record DigestMessage(
    int FirstRun,
    byte[] Profits,
    byte[] System,
    byte[] PeriodSums,
    byte[] AccountSums,
    byte[][][] Rows,
    BatchResult[] Batches,
    byte[] NetworkSums,
    byte[] ReliabilitySums,
    bool AreRowsCompressed
)
{
    public static DigestMessage Of(RunDigest digest) =>
        new(
            digest.FirstRun,
            BytesOf(digest.Profits),
            BytesOf(digest.System),
            BytesOf(digest.Sums.Periods),
            BytesOf(digest.Sums.Accounts),
            digest.Rows,
            digest.Batches,
            BytesOf(digest.Sums.Network),
            BytesOf(digest.Sums.Reliability),
            digest.AreRowsCompressed
        );

    public RunDigest Open()
    {
        var sums = new StudySums(
            ValuesOf<PeriodSums>(PeriodSums),
            ValuesOf<Int128>(AccountSums),
            ValuesOf<ExactMoments>(NetworkSums)
        )
        {
            Reliability = ValuesOf<ExactMoments>(ReliabilitySums),
        };
        return new RunDigest(FirstRun, ValuesOf<double>(Profits), ValuesOf<SystemTotals>(System), sums)
        {
            Rows = Rows,
            AreRowsCompressed = AreRowsCompressed,
            Batches = Batches,
        };
    }

    private static byte[] BytesOf<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static T[] ValuesOf<T>(byte[] bytes)
        where T : struct => MemoryMarshal.Cast<byte, T>(bytes).ToArray();
}
