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
    private readonly List<Worker> workers = [];
    private readonly Dictionary<int, TResult> finished = [];
    private readonly HashSet<int> lost = [];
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
        try
        {
            while (delivered < items.Count)
            {
                Staff(
                    workers.Exists(worker => worker.Task is not null)
                        ? silos.Available
                        : await silos.Ready(cancellation)
                );
                workers.FindAll(worker => worker.Task is null).ForEach(worker => Assign(worker, cancellation));
                await Task.WhenAny([
                    Task.Delay(SiloPool.Pause, cancellation),
                    .. workers.Select(worker => worker.Task).OfType<Task>(),
                ]);
                cancellation.ThrowIfCancellationRequested();
                foreach (var worker in workers.FindAll(worker => worker.Task?.IsCompleted == true))
                {
                    await Collect(worker, cancellation);
                }

                for (; finished.Remove(delivered, out var result); delivered++)
                {
                    await results.WriteAsync(result, cancellation);
                }
            }
        }
        finally
        {
            workers.ForEach(worker => worker.Lane.Dispose());
            results.Complete();
        }
    }

    private void Staff(IReadOnlyList<SiloInfo> available)
    {
        workers
            .FindAll(worker => worker.Task is null && available.All(silo => silo.Address != worker.Silo))
            .ForEach(Dismiss);
        var free = available.SelectMany(silo =>
            Enumerable
                .Range(0, silo.Cores)
                .Skip(workers.Count(worker => worker.Silo == silo.Address))
                .Select(core => (silo, core))
        );
        workers.AddRange([
            .. free.OrderBy(each => each.core).Select(each => new Worker(each.silo.Address, newLane(each.silo))),
        ]);
    }

    private void Assign(Worker worker, CancellationToken cancellation)
    {
        // Finished pieces wait in memory for the oldest, so lanes may run only so far ahead of it.
        var open = Enumerable
            .Range(delivered, Math.Min(items.Count - delivered, 3 * workers.Count))
            .Where(item => !finished.ContainsKey(item))
            .Select(item =>
                (Item: item, Holders: workers.FindAll(other => other.Task is not null && other.Item == item))
            )
            .Where(each => each.Holders.Count < 3 && each.Holders.TrueForAll(other => other.Silo != worker.Silo))
            .ToList();
        if (open.Count > 0 && Stopwatch.GetElapsedTime(worker.RestingSince) > SiloPool.Pause)
        {
            worker.Item = open.MinBy(each => each.Holders.Count).Item;
            worker.Task = work(worker.Lane, items[worker.Item], lost.Remove(worker.Item), cancellation);
        }
    }

    private async Task Collect(Worker worker, CancellationToken cancellation)
    {
        var task = worker.Task!;
        worker.Task = null;
        try
        {
            var result = await task;
            if (worker.Item >= delivered)
            {
                finished.TryAdd(worker.Item, result);
            }
        }
        catch (Exception error) when (silos.MayRetry(error, cancellation))
        {
            lost.Add(worker.Item);
            Dismiss(worker);
            workers.Add(new Worker(worker.Silo, newLane(worker.Lane.Home)) { RestingSince = Stopwatch.GetTimestamp() });
        }
    }

    private void Dismiss(Worker worker)
    {
        worker.Lane.Dispose();
        workers.Remove(worker);
    }

    private sealed class Worker(string silo, Lane lane)
    {
        public string Silo => silo;

        public Lane Lane => lane;

        public Task<TResult>? Task { get; set; }

        public int Item { get; set; }

        /// <summary>When its last lane failed.</summary>
        public long RestingSince { get; init; }
    }
}
