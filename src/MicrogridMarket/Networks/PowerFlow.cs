using System.Numerics;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Networks;

/// <summary>A network's AC power flow.</summary>
/// <param name="Network">The network.</param>
/// <param name="Voltages">By bus, in per unit. The slack bus has the angle 0.</param>
internal sealed record PowerFlow(Network Network, Complex[] Voltages)
{
    /// <summary>By branch.</summary>
    public BranchFlow[] Flows { get; } =
        Array.ConvertAll(Network.Branches, branch => FlowIn(branch, Voltages, Network.BaseMva));

    /// <summary>The MW that the branches lose.</summary>
    public double Losses => Flows.Sum(flow => flow.Losses);

    /// <summary>
    /// The MW that the grid gives: all that is used or lost, less what the network's own plant gives.
    /// </summary>
    public double GridImport
    {
        get
        {
            var inShunts = Network.Buses.Zip(Voltages, (bus, voltage) =>
                bus.Shunt.Real * voltage.Magnitude * voltage.Magnitude
            );
            return Losses + (Network.BaseMva * (inShunts.Sum() - Network.Injections().Sum(power => power.Real)));
        }
    }

    /// <summary>It is null if it does not converge.</summary>
    /// <exception cref="InputException">A bus is cut off, or the network is too large.</exception>
    public static PowerFlow? Of(Network network)
    {
        RefuseUnsupported(network);
        var tree = new SpanningTree(network);
        var canSweep = CanSweep(network, tree);
        var isSmall = network.Buses.Length <= NewtonRaphson.MaxBuses;

        // Near the most load that a feeder can carry, sweeps fail before Newton's method does.
        var voltages = canSweep ? RadialSweep.Solve(network, tree) : null;
        voltages ??= isSmall && network.Buses.Length > 1 ? new NewtonRaphson(network).Solve(tree.FlatStart()) : null;
        return voltages is null ? null : new PowerFlow(network, voltages);
    }

    /// <exception cref="InputException">A bus is cut off, or the network is too large.</exception>
    public static void RefuseUnsupported(Network network)
    {
        var tree = new SpanningTree(network);
        if (tree.CutOff is [var first, ..])
        {
            var others =
                tree.CutOff.Length > 1
                    ? FormattableString.Invariant($", and so are {tree.CutOff.Length - 1} more")
                    : "";
            throw new InputException($"bus {first.Name} is cut off from the slack bus{others}");
        }

        if (!CanSweep(network, tree) && network.Buses.Length > NewtonRaphson.MaxBuses)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"a network with loops or held voltages may have at most {NewtonRaphson.MaxBuses} buses"
                )
            );
        }
    }

    private static bool CanSweep(Network network, SpanningTree tree) =>
        tree.IsRadial && network.HeldVoltages().Count(held => held is not null) == 1;

    private static BranchFlow FlowIn(Branch branch, Complex[] voltages, double baseMva)
    {
        Complex Entering(int bus)
        {
            var end = branch.SeenFrom(bus);
            return baseMva * voltages[bus] * Complex.Conjugate(end.Current(voltages[bus], voltages[end.OtherBus]));
        }

        return new BranchFlow(branch, Entering(branch.From), Entering(branch.To));
    }
}

/// <summary>The MW + j Mvar that enter a branch at each of its ends.</summary>
internal sealed record BranchFlow(Branch Branch, Complex AtFrom, Complex AtTo)
{
    /// <summary>In MW.</summary>
    public double Losses => (AtFrom + AtTo).Real;

    /// <summary>The MVA at its busier end, as a share of its rating.</summary>
    public double? Loading => Math.Max(AtFrom.Magnitude, AtTo.Magnitude) / Branch.Rating;
}
