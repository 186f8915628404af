namespace MicrogridMarket.Cluster.Messages;

/// <summary>Names a piece of work in a lane, so that asking for it again is harmless.</summary>
/// <param name="Number">It rises with each job of the lane.</param>
/// <param name="IsRetry">Whether the work was lost elsewhere.</param>
/// <param name="Trace">The client's span, if it keeps any.</param>
[GenerateSerializer]
[Immutable]
[Alias("LaneJob")]
internal sealed record LaneJob(int Number, bool IsRetry, string? Trace);
