using static System.FormattableString;

namespace MicrogridMarket.Networks;

/// <summary>Says what is wrong with a power flow, in its user's terms.</summary>
internal static class FlowDiagnosis
{
    private const double KilowattsPerMegawatt = 1000;

    // A limit that is passed by less than this share is met.
    private const double Rounding = 1e-6;

    // A network that works keeps its voltages above this many per unit.
    private const double LowestPlausibleVoltage = 0.8;

    /// <summary>A sentence for each kind of limit that it breaks.</summary>
    public static IEnumerable<string> BrokenLimits(PowerFlow flow)
    {
        var network = flow.Network;
        var buses = network
            .Buses.Zip(flow.Voltages, (bus, voltage) => (Bus: bus, Voltage: voltage.Magnitude))
            .Where((_, index) => index != network.Slack)
            .ToList();
        if (buses.FindAll(each => each.Voltage < each.Bus.MinVoltage - Rounding) is [_, ..] low)
        {
            var (bus, voltage) = low.MinBy(each => each.Voltage);
            yield return Invariant(
                $"Buses below their voltage limit: {low.Count}. Bus {bus.Name} is at {voltage:F4} per unit."
            );
        }

        if (buses.FindAll(each => each.Voltage > each.Bus.MaxVoltage + Rounding) is [_, ..] high)
        {
            var (bus, voltage) = high.MaxBy(each => each.Voltage);
            yield return Invariant(
                $"Buses above their voltage limit: {high.Count}. Bus {bus.Name} is at {voltage:F4} per unit."
            );
        }

        if (Array.FindAll(flow.Flows, each => each.Loading > 1 + Rounding) is [_, ..] overloaded)
        {
            var worst = overloaded.MaxBy(each => each.Loading)!;
            yield return Overloads(overloaded.Length, network.NameOf(worst.Branch), worst.Loading);
        }
    }

    public static string Overloads(int count, string worst, double? loading) =>
        Invariant($"Lines above their rating: {count}. Line {worst} is at {100 * loading:F1} %.");

    /// <summary>Whether it would work if its impedances were ohms that had been taken for per unit.</summary>
    public static bool IsInOhms(Network network) => IsPlausible(WithImpedancesAsOhms(network));

    /// <summary>Tries the usual mistakes of unit, and names one that would explain why there is no solution.</summary>
    public static string WhyNoSolution(Network network)
    {
        var inKilowatts = network.WithLoadsTimes(1 / KilowattsPerMegawatt);
        var both = WithImpedancesAsOhms(inKilowatts);
        var hint = (IsInOhms(network), IsPlausible(inKilowatts)) switch
        {
            (true, _) => " It does if its impedances are ohms that were taken for per unit.",
            (_, true) => " It does at a thousandth of that load, so check that no kW were taken for MW.",
            _ when IsPlausible(both) =>
                " It does if its loads are kW and its impedances ohms, taken for MW and per unit.",
            _ => "",
        };
        return Invariant(
                $"the power flow does not converge at a load of {network.Buses.Sum(bus => bus.Load.Real):G6} MW."
            ) + hint;
    }

    private static Network? WithImpedancesAsOhms(Network network)
    {
        double BaseOhms(Branch branch) => Math.Pow(network.Buses[branch.To].Kilovolts, 2) / network.BaseMva;
        return Array.TrueForAll(network.Buses, bus => bus.Kilovolts > 0)
            ? network with
            {
                Branches = Array.ConvertAll(network.Branches, branch =>
                    branch with
                    {
                        Impedance = branch.Impedance / BaseOhms(branch),
                    }
                ),
            }
            : null;
    }

    private static bool IsPlausible(Network? network) =>
        network is not null
        && PowerFlow.Of(network)?.Voltages.Min(voltage => voltage.Magnitude) > LowestPlausibleVoltage;
}
