namespace MicrogridMarket.Simulation;

/// <summary>What a central operator would have paid in one run.</summary>
/// <param name="Hindsight">Knowing the whole run in advance.</param>
/// <param name="Rolling">Knowing no more than the market does.</param>
internal sealed record Yardsticks(JointOptimum Hindsight, JointOptimum Rolling);
