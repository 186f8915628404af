using MicrogridMarket.Participants;

namespace MicrogridMarket.Simulation;

/// <summary>Which rows a study stores for its runs.</summary>
internal enum Keep
{
    /// <summary>Every table.</summary>
    All,

    /// <summary>Each microgrid's profit, and the system's totals.</summary>
    Profits,
}

/// <summary>All that is needed to turn batches into a study's rows and sums, wherever they are run.</summary>
/// <param name="Microgrids">Their names, in the order of the results.</param>
/// <param name="Assets">The names of each one's assets.</param>
/// <param name="Places">Each one's place in the order in which the operator knows them.</param>
internal sealed record DigestLayout(string[] Microgrids, string[][] Assets, int[] Places)
{
    /// <summary>The names of the network's buses. It is empty without a network.</summary>
    public string[] Buses { get; init; } = [];

    /// <summary>Those of its lines.</summary>
    public string[] Lines { get; init; } = [];

    /// <summary>It is null unless something in the study can fail.</summary>
    public ReliabilityLayout? Reliability { get; init; }

    public bool HasNetwork => Buses.Length > 0;

    /// <summary>It is null if no table is written.</summary>
    public Keep? Rows { get; init; }

    /// <summary>Whether the caller wants the batches themselves too.</summary>
    public bool KeepsBatches { get; init; }

    /// <param name="scenario">It gives the order of the results.</param>
    /// <param name="places">By default, the operator has that order too.</param>
    public static DigestLayout Of(Scenario scenario, int[]? places = null) =>
        new(
            [.. scenario.Microgrids.Select(microgrid => microgrid.Name)],
            [.. scenario.Microgrids.Select(microgrid => microgrid.Assets.Select(asset => asset.Name).ToArray())],
            places ?? [.. Enumerable.Range(0, scenario.Microgrids.Count)]
        )
        {
            Buses = [.. scenario.Network?.Equations.Network.Buses.Select(bus => bus.Name) ?? []],
            Reliability = ReliabilityLayout.Of(scenario),
            Lines = scenario.Network?.Equations.LineNames ?? [],
        };
}
