using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Hosting;

namespace MicrogridMarket.Cluster;

/// <summary>
/// Hands pure pieces of work to a lane on each core of each silo, as they come free. A piece that is lost is handed out
/// again, and a lane with nothing new to do repeats the oldest one that another silo still has.
/// </summary>
/// <param name="silos">They may come and go.</param>
/// <param name="items">The pieces.</param>
/// <param name="newLane">Makes a lane on a silo.</param>
/// <param name="work">Does a piece in a lane; it is told if the piece was lost before.</param>
internal sealed class WorkDistributor<TItem, TResult>(
    SiloPool silos,
    IReadOnlyList<TItem> items,
    Func<SiloInfo, Lane> newLane,
    Func<Lane, TItem, bool, CancellationToken, Task<TResult>> work
)
{
    // Finished pieces wait in memory for the oldest, so lanes may run only so many pieces each ahead of it.
    private const int PiecesAhead = 2;

    // A piece is in at most this many lanes at once.
    private const int MaxHolders = 3;

    // A worker appears here when its piece has ended, and null each time that the clock ticks.
    private readonly Channel<Worker?> events = Channel.CreateUnbounded<Worker?>();
    private readonly HashSet<Worker> workers = [];
    private readonly Queue<Worker> idle = [];

    // These are the pieces that were handed out and are not finished, each with the lanes that have it.
    private readonly SortedDictionary<int, List<Worker>> open = [];
    private readonly SortedSet<int> lost = [];
    private readonly Dictionary<int, LossRecord> losses = [];
    private readonly Dictionary<int, TResult> finished = [];
    private IReadOnlyList<SiloInfo> staffed = [];
    private int handedOut;
    private int delivered;

    public async IAsyncEnumerable<TResult> InOrder([EnumeratorCancellation] CancellationToken cancellation)
    {
        // The lanes are fed while the caller writes.
        var results = Channel.CreateBounded<TResult>(2);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var feeding = Task.Run(() => Feed(results.Writer, stop.Token), CancellationToken.None);
        try
        {
            await foreach (var result in results.Reader.ReadAllAsync(cancellation))
            {
                yield return result;
            }

            await feeding;
        }
        finally
        {
            await stop.CancelAsync();
            await feeding.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task Feed(ChannelWriter<TResult> results, CancellationToken cancellation)
    {
        _ = Task.Run(() => SignalTicks(cancellation), CancellationToken.None);
        try
        {
            await Staff(cancellation);
            while (delivered < items.Count)
            {
                HandOutNewWork(cancellation);
                if (await events.Reader.ReadAsync(cancellation) is { } worker)
                {
                    await Collect(worker, cancellation);
                }
                else
                {
                    await Staff(cancellation);
                    HandOutNewWork(cancellation);
                    RepeatSlowWork(cancellation);
                }

                for (; finished.Remove(delivered, out var result); delivered++)
                {
                    await results.WriteAsync(result, cancellation);
                }
            }
        }
        finally
        {
            workers.ToList().ForEach(Dismiss);
            results.Complete();
        }
    }

    private async Task SignalTicks(CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            await silos.NextTick();
            events.Writer.TryWrite(null);
        }
    }

    /// <summary>Gives each free core of each silo a lane, and takes the idle lanes of a silo that is going.</summary>
    private async Task Staff(CancellationToken cancellation)
    {
        staffed = idle.Count < workers.Count ? silos.Available : await silos.Ready(cancellation);
        for (var left = idle.Count; left > 0; left--)
        {
            Rest(idle.Dequeue());
        }

        var lanesOn = workers.CountBy(worker => worker.Silo).ToDictionary();
        var free = staffed.SelectMany(silo =>
            Enumerable.Range(0, silo.Cores).Skip(lanesOn.GetValueOrDefault(silo.Address)).Select(core => (silo, core))
        );
        foreach (var (silo, _) in free.OrderBy(each => each.core))
        {
            var worker = new Worker(newLane(silo));
            workers.Add(worker);
            idle.Enqueue(worker);
        }
    }

    private void HandOutNewWork(CancellationToken cancellation)
    {
        while (lost.Count > 0 && idle.TryDequeue(out var worker))
        {
            Assign(worker, lost.Min, cancellation);
        }

        var end = Math.Min(items.Count, delivered + (PiecesAhead * workers.Count));
        while (handedOut < end && idle.TryDequeue(out var worker))
        {
            open[handedOut] = [];
            Assign(worker, handedOut++, cancellation);
        }
    }

    private void RepeatSlowWork(CancellationToken cancellation)
    {
        // A piece that was only just handed out is not slow.
        var slow = open.Where(each =>
                each.Value.Exists(holder => Stopwatch.GetElapsedTime(holder.Since) > SiloPool.Pause)
            )
            .OrderBy(each => each.Value.Count)
            .ToList();
        for (var left = idle.Count; left > 0; left--)
        {
            var worker = idle.Dequeue();
            var k = slow.FindIndex(each =>
                each.Value.Count < MaxHolders && each.Value.TrueForAll(holder => holder.Silo != worker.Silo)
            );
            if (k < 0)
            {
                idle.Enqueue(worker);
                continue;
            }

            Assign(worker, slow[k].Key, cancellation);
            slow.RemoveAt(k);
        }
    }

    private void Assign(Worker worker, int item, CancellationToken cancellation)
    {
        open[item].Add(worker);
        worker.Item = item;
        worker.Since = Stopwatch.GetTimestamp();
        worker.Task = work(worker.Lane, items[item], lost.Remove(item), cancellation);
        worker
            .Task.ContinueWith(
                _ => events.Writer.TryWrite(worker),
                CancellationToken.None,
                TaskContinuationOptions.ExecuteSynchronously,
                TaskScheduler.Default
            )
            .Ignore();
    }

    private async Task Collect(Worker worker, CancellationToken cancellation)
    {
        var task = worker.Task!;
        worker.Task = null;
        try
        {
            var result = await task;
            if (open.Remove(worker.Item))
            {
                finished[worker.Item] = result;
            }

            Rest(worker);
        }
        catch (Exception error) when (silos.MayRetry(error, cancellation))
        {
            if (open.TryGetValue(worker.Item, out var holders) && holders.Remove(worker) && holders.Count == 0)
            {
                lost.Add(worker.Item);
                losses.TryAdd(worker.Item, new LossRecord());
                losses[worker.Item].Add(error);
            }

            // Its core gets a new lane at the next tick.
            Dismiss(worker);
        }
    }

    private void Rest(Worker worker)
    {
        if (staffed.Any(silo => silo.Address == worker.Silo))
        {
            idle.Enqueue(worker);
        }
        else
        {
            Dismiss(worker);
        }
    }

    private void Dismiss(Worker worker)
    {
        worker.Lane.Dispose();
        workers.Remove(worker);
    }

    private sealed class Worker(Lane lane)
    {
        public Lane Lane => lane;

        public string Silo => lane.Home.Address;

        public Task<TResult>? Task { get; set; }

        public int Item { get; set; }

        /// <summary>When it got that piece.</summary>
        public long Since { get; set; }
    }
}
