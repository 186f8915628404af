namespace MicrogridMarket.Cluster.Messages;

/// <summary>Names a piece of work in a lane, so that asking for it again is harmless.</summary>
/// <param name="Number">It rises with each job of the lane.</param>
/// <param name="IsRetry">Whether the work was lost elsewhere.</param>
[GenerateSerializer]
[Immutable]
[Alias("LaneJob")]
internal sealed record LaneJob(int Number, bool IsRetry);

/// <summary>The result of a job that is done.</summary>
[GenerateSerializer]
[Immutable]
[Alias("Finished`1")]
internal sealed record Finished<T>(T Result);
