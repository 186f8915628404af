using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>The way from the slack bus to every bus that closed branches reach.</summary>
internal sealed class SpanningTree
{
    private readonly Network network;

    public SpanningTree(Network network)
    {
        this.network = network;
        var closed = Array.FindAll(network.Branches, branch => branch.OpenAt is null);
        var at = closed
            .SelectMany(branch => new[] { branch.From, branch.To }, (branch, bus) => (bus, branch))
            .ToLookup(each => each.bus, each => each.branch);
        var reached = new HashSet<int> { network.Slack };
        var waiting = new Queue<int>([network.Slack]);
        while (waiting.TryDequeue(out var parent))
        {
            foreach (var branch in at[parent])
            {
                var child = branch.From == parent ? branch.To : branch.From;
                if (reached.Add(child))
                {
                    Links.Add((parent, child, branch));
                    waiting.Enqueue(child);
                }
            }
        }

        IsRadial = closed.Length == Links.Count;
        CutOff = [.. network.Buses.Where((_, bus) => !reached.Contains(bus))];
    }

    /// <summary>A bus comes as a child before it comes as a parent.</summary>
    public List<(int Parent, int Child, Branch Branch)> Links { get; } = [];

    /// <summary>Whether it holds all the closed branches.</summary>
    public bool IsRadial { get; }

    public Bus[] CutOff { get; }

    /// <summary>
    /// A first guess at the voltages: each is held or 1 per unit, and turned by the transformers on its way.
    /// </summary>
    public Complex[] FlatStart()
    {
        var angles = new double[network.Buses.Length];
        foreach (var (parent, child, branch) in Links)
        {
            angles[child] = angles[parent] + (branch.From == parent ? -branch.Ratio.Phase : branch.Ratio.Phase);
        }

        return [.. network.HeldVoltages().Zip(angles, (held, angle) => Complex.FromPolarCoordinates(held ?? 1, angle))];
    }
}
