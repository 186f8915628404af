namespace MicrogridMarket.Cli;

/// <summary>
/// Keeps a long study's memory flat. Finished batches die in generation 1, where the runtime lets over 100 MB of them
/// pile up, and only an environment variable could lower that budget.
/// </summary>
internal static class HeapWatch
{
    private const long MaxBytes = 32 << 20;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    public static Timer Start() => new(_ => Check(), null, Interval, Interval);

    private static void Check()
    {
        var heap = GC.GetGCMemoryInfo();
        if (heap.GenerationInfo[1].SizeAfterBytes > Math.Max(MaxBytes, heap.HeapSizeBytes / 4))
        {
            GC.Collect(1);
        }
    }
}
