using System.Diagnostics;
using System.Runtime.ExceptionServices;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Cluster;

/// <summary>Counts how often one piece of work is lost, so that work which always fails is given up.</summary>
internal sealed class LossRecord
{
    private const int MaxSetbacks = 20;
    private const int MaxUnexpectedErrors = 5;

    // Losses this close together are one setback.
    private static readonly TimeSpan OneSetback = TimeSpan.FromSeconds(5);

    private Stopwatch? sinceSetback;
    private int setbacks;
    private int unexpectedErrors;

    /// <summary>Throws if the work is not worth another try.</summary>
    public void Add(Exception error)
    {
        // A stopping silo can fail in any way, but so can a fault in the model, and that would fail everywhere.
        var isLoss = error is LostWorkException or OrleansException or TimeoutException or OperationCanceledException;
        if (!isLoss && ++unexpectedErrors > MaxUnexpectedErrors)
        {
            ExceptionDispatchInfo.Throw(error);
        }

        if (sinceSetback is null || sinceSetback.Elapsed > OneSetback)
        {
            sinceSetback = Stopwatch.StartNew();
            setbacks++;
        }

        if (setbacks >= MaxSetbacks)
        {
            throw new ClusterException(
                $"The same work was lost {MaxSetbacks} times; check the silos' memory and logs. "
                    + $"The last cause: {error.Message.Split('\n')[0]}"
            );
        }
    }
}
