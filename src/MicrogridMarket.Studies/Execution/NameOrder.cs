using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Studies.Execution;

/// <summary>
/// A study is worked with its microgrids in order of name, so that their order in the file cannot change even a
/// rounding error.
/// </summary>
internal sealed class NameOrder
{
    // For each microgrid of the scenario, its place in order of name.
    private readonly int[] places;

    public NameOrder(Scenario scenario)
    {
        var byName = scenario.Microgrids.Index().OrderBy(each => each.Item.Name, StringComparer.Ordinal).ToList();
        Sorted = scenario with { Microgrids = [.. byName.Select(each => each.Item)] };
        places = [.. Enumerable.Range(0, byName.Count).OrderBy(place => byName[place].Index)];
        Layout = DigestLayout.Of(scenario, places);
    }

    public Scenario Sorted { get; }

    /// <summary>Has the runs of the sorted scenario stored in the scenario's own order.</summary>
    public DigestLayout Layout { get; }

    /// <summary>Puts values for the sorted microgrids back into the scenario's order.</summary>
    public T[] Restore<T>(T[] sorted) => Array.ConvertAll(places, place => sorted[place]);
}
