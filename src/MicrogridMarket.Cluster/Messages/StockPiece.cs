using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Messages;

/// <summary>Some of a study's microgrids with their plans, on their one way to a silo.</summary>
/// <param name="First">The index of the first of them.</param>
/// <param name="Microgrids">For each, a scenario in which it is the only microgrid.</param>
/// <param name="Plans">One for each.</param>
[GenerateSerializer]
[Immutable]
[Alias("StockPiece")]
internal sealed record StockPiece(int First, ScenarioMessage[] Microgrids, Plan[] Plans)
{
    /// <summary>The scenario without its microgrids. Only the first piece has it.</summary>
    [Id(0)]
    public ScenarioMessage? Setup { get; init; }

    /// <summary>Only the first piece has it.</summary>
    [Id(1)]
    public DigestLayout? Layout { get; init; }
}
