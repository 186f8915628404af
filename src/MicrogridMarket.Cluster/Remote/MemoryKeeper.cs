using System.Diagnostics;
using System.Runtime.InteropServices;
using MicrogridMarket.Cluster.Hosting;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>
/// Gives back the memory of a silo's finished work. An idle silo allocates nothing, so nothing else would, and a
/// study's runs cannot use what the solver has freed.
/// </summary>
internal sealed class MemoryKeeper(SiloWorkload work)
{
    // A collection stops the silo for a moment, so a busy one has them no more often than this.
    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(30);

    private readonly Stopwatch sinceCollection = Stopwatch.StartNew();
    private int releasesSeen;

    private delegate int Trim(nuint padding);

    public void Check()
    {
        var isIdle = work.Load.Studies == 0;
        if (work.Releases == releasesSeen || (!isIdle && sinceCollection.Elapsed < LeastInterval))
        {
            return;
        }

        releasesSeen = work.Releases;
        GC.Collect(
            GC.MaxGeneration,
            isIdle ? GCCollectionMode.Aggressive : GCCollectionMode.Forced,
            blocking: true,
            compacting: isIdle
        );
        sinceCollection.Restart();

        // Only the GNU C library keeps freed memory so, and only it has this function.
        if (NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "malloc_trim", out var address))
        {
            _ = Marshal.GetDelegateForFunctionPointer<Trim>(address)(padding: 0);
        }
    }
}
