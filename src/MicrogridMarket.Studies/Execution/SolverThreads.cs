namespace MicrogridMarket.Studies.Execution;

/// <summary>
/// Runs solves off the caller's thread, one a core at most, so that a busy silo still answers its health probes.
/// </summary>
internal sealed class SolverThreads
{
    private readonly TaskScheduler scheduler;

    public SolverThreads(int cores)
    {
        scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, cores).ConcurrentScheduler;

        // The solves borrow pool threads, so the pool needs as many again for messages.
        ThreadPool.GetMinThreads(out var workers, out var completionPorts);
        ThreadPool.SetMinThreads(Math.Max(workers, (2 * cores) + 2), completionPorts);
    }

    public Task<T> Run<T>(Func<T> work, CancellationToken cancellation = default) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.DenyChildAttach, scheduler);
}
