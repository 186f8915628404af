using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>
/// Solves eq. (N2) for a radial network in which only the slack bus holds its voltage. A backward sweep adds up the
/// currents, and a forward sweep finds the voltages that they leave. Its time grows in step with the buses.
/// </summary>
internal static class RadialSweep
{
    private const int MaxSweeps = 500;

    // It ends when no voltage moves by more than this many per unit.
    private const double Tolerance = 1e-12;

    /// <summary>The voltages, or null if they do not settle.</summary>
    public static Complex[]? Solve(Network network, SpanningTree tree)
    {
        var injections = network.Injections();
        var shunts = ShuntsOf(network);
        var voltages = tree.FlatStart();
        var drawn = new Complex[voltages.Length];
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            for (var bus = 0; bus < drawn.Length; bus++)
            {
                drawn[bus] = (shunts[bus] * voltages[bus]) - Complex.Conjugate(injections[bus] / voltages[bus]);
            }

            // An ideal transformer keeps power, so it divides a current by the conjugate of what it divides a voltage
            // by.
            for (var k = tree.Links.Count - 1; k >= 0; k--)
            {
                var (parent, child, branch) = tree.Links[k];
                var turns = Complex.Conjugate(branch.Ratio);
                drawn[parent] += branch.From == parent ? drawn[child] / turns : drawn[child] * turns;
            }

            var change = 0.0;
            foreach (var (parent, child, branch) in tree.Links)
            {
                var voltage =
                    branch.From == parent
                        ? (voltages[parent] / branch.Ratio) - (branch.Impedance * drawn[child])
                        : branch.Ratio
                            * (voltages[parent] - (branch.Impedance * drawn[child] * Complex.Conjugate(branch.Ratio)));
                change = Math.Max(change, (voltage - voltages[child]).Magnitude);
                voltages[child] = voltage;
            }

            if (change < Tolerance)
            {
                return voltages;
            }
        }

        return null;
    }

    /// <summary>Each bus's admittance to earth, with that of the branches at it.</summary>
    private static Complex[] ShuntsOf(Network network)
    {
        var shunts = Array.ConvertAll(network.Buses, bus => bus.Shunt);
        foreach (var branch in network.Branches)
        {
            var isClosed = branch.OpenAt is null;
            shunts[branch.From] += isClosed
                ? branch.Shunt / 2 / (branch.Ratio * Complex.Conjugate(branch.Ratio))
                : branch.SeenFrom(branch.From).Own;
            shunts[branch.To] += isClosed ? branch.Shunt / 2 : branch.SeenFrom(branch.To).Own;
        }

        return shunts;
    }
}
