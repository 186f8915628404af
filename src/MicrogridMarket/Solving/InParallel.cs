using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace MicrogridMarket.Solving;

internal static class InParallel
{
    /// <summary>
    /// Works on several items at a time, and keeps their order. Of several errors, the first item's is thrown.
    /// </summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, int threads, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        var errors = new ExceptionDispatchInfo?[items.Count];
        var indices = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(indices, new ParallelOptions { MaxDegreeOfParallelism = threads }, (k, loop) =>
        {
            try
            {
                results[k] = work(items[k]);
            }
            catch (Exception error)
            {
                errors[k] = ExceptionDispatchInfo.Capture(error);
                loop.Break();
            }
        });
        Array.Find(errors, error => error is not null)?.Throw();
        return results;
    }
}
