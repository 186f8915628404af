using MicrogridMarket.Cluster.Messages;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>
/// A grain's latest job. Orleans never sends a message twice, so a caller numbers its jobs and asks for each until it
/// is done. No call then waits long, and one that is lost can be made again.
/// </summary>
internal sealed class JobSlot
{
    private int latestNumber;

    public Task Latest { get; private set; } = Task.CompletedTask;

    /// <summary>Starts a job if it is new, and waits a little for it. Returns null if it is not done by then.</summary>
    public async Task<Finished<T>?> Follow<T>(int number, Func<Task<T>> start, TimeSpan longestWait)
    {
        // Orleans may activate a grain anew, and it has then forgotten the jobs before.
        if (number != latestNumber && number != latestNumber + 1)
        {
            throw new LostWorkException($"A grain was asked for job {number} after job {latestNumber}.");
        }

        if (number > latestNumber)
        {
            Latest = start();
            latestNumber = number;
        }

        var job = Latest;
        await job.WaitAsync(longestWait)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return job.IsCompleted ? new Finished<T>(await (Task<T>)job) : null;
    }
}
