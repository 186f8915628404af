using System.Runtime.CompilerServices;

namespace MicrogridMarket.Studies;

/// <summary>Works on a list of studies a few at a time, and gives their results in order.</summary>
internal static class InOrder
{
    // A study plans on all cores only now and then, so a second one fills the gaps.
    private const int StudiesAtOnce = 2;

    public static async IAsyncEnumerable<TResult> Run<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TItem, CancellationToken, Task<TResult>> start,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var running = new Queue<Task<TResult>>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            foreach (var item in items)
            {
                running.Enqueue(start(item, stop.Token));
                if (running.Count == StudiesAtOnce)
                {
                    yield return await running.Dequeue();
                }
            }

            while (running.Count > 0)
            {
                yield return await running.Dequeue();
            }
        }
        finally
        {
            await stop.CancelAsync();
        }
    }
}
