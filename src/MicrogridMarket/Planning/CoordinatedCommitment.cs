namespace MicrogridMarket.Planning;

/// <summary>The commitment with which pre-dispatch has left a microgrid, for a day and its look-ahead.</summary>
/// <param name="Binaries">See <see cref="PlanModel.CommitmentOf"/>.</param>
/// <param name="HasConverged">Whether the indicative prices and positions were settled with it.</param>
internal sealed record CoordinatedCommitment(double[] Binaries, bool HasConverged);
