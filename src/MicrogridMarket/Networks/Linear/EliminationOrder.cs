namespace MicrogridMarket.Networks;

/// <summary>
/// The order in which Gaussian elimination takes the buses: always one with the fewest neighbours left, which is scheme
/// 2 of Tinney and Walker (1967), doi:10.1109/PROC.1967.6011. A radial network then gains no new entry. The slack bus
/// is left out, since its voltage is given.
/// </summary>
internal sealed class EliminationOrder
{
    private readonly Dictionary<(int Earlier, int Later), int> links = [];

    public EliminationOrder(Network network)
    {
        var neighbours = Array.ConvertAll(network.Buses, _ => new SortedSet<int>());
        foreach (var branch in network.Branches.Where(each => each.From != network.Slack && each.To != network.Slack))
        {
            neighbours[branch.From].Add(branch.To);
            neighbours[branch.To].Add(branch.From);
        }

        var others = Enumerable.Range(0, neighbours.Length).Where(bus => bus != network.Slack);
        var waiting = new SortedSet<(int Degree, int Bus)>(others.Select(bus => (neighbours[bus].Count, bus)));
        var buses = new List<int>();
        var starts = new List<int> { 0 };
        var later = new List<int>();
        while (waiting.Count > 0)
        {
            var bus = waiting.Min.Bus;
            waiting.Remove(waiting.Min);
            foreach (var other in neighbours[bus])
            {
                links[(bus, other)] = later.Count;
                later.Add(other);

                // Taking a bus out joins all its neighbours to one another.
                waiting.Remove((neighbours[other].Count, other));
                neighbours[other].UnionWith(neighbours[bus]);
                neighbours[other].ExceptWith([bus, other]);
                waiting.Add((neighbours[other].Count, other));
            }

            buses.Add(bus);
            starts.Add(later.Count);
        }

        Slack = network.Slack;
        Buses = [.. buses];
        Starts = [.. starts];
        LaterBuses = [.. later];
    }

    public int Slack { get; }

    public int[] Buses { get; }

    /// <summary>Where the links of each of <see cref="Buses"/> start, and at last where the final one's end.</summary>
    public int[] Starts { get; }

    /// <summary>By link, the neighbour that is taken later.</summary>
    public int[] LaterBuses { get; }

    /// <summary>It is false if the first bus is the later one.</summary>
    public bool FindLink(int earlier, int later, out int link) => links.TryGetValue((earlier, later), out link);
}
