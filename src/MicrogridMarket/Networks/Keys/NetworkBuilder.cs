using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>Turns a scenario's keys into a network, and a network into such keys.</summary>
internal static class NetworkBuilder
{
    /// <summary>Buses and lines are put in order of name, so that their order in a file changes no result.</summary>
    public static Network Build(NetworkSettings keys)
    {
        if (keys.Preset is { } preset)
        {
            keys = WrittenOut(keys, NetworkPresets.Find(preset)!);
        }

        // Of two numbers, the shorter is the smaller.
        var buses = keys.Buses!.OrderBy(bus => bus.Name.Length)
            .ThenBy(bus => bus.Name, StringComparer.Ordinal)
            .ToList();
        var places = buses.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        var baseMva = keys.BaseMva ?? 1;

        Bus BusOf(BusSettings bus) =>
            new(bus.Name, bus.Kilovolts ?? keys.Kilovolts ?? 0)
            {
                Load = new Complex(bus.Load, bus.ReactiveLoad),
                Shunt = new Complex(bus.ShuntLoad, bus.Capacitor) / baseMva,
                MinVoltage = keys.MinVoltage ?? bus.MinVoltage,
                MaxVoltage = keys.MaxVoltage ?? bus.MaxVoltage,
            };

        Branch BranchOf(LineSettings line)
        {
            var kilovolts = BusOf(buses[places[line.To]]).Kilovolts;
            var baseImpedance = keys.BaseMva is null ? kilovolts * kilovolts / baseMva : 1;
            return new(places[line.From], places[line.To], new Complex(line.Resistance, line.Reactance) / baseImpedance)
            {
                Shunt = new Complex(line.Conductance, line.Susceptance) * baseImpedance,
                Ratio = Complex.FromPolarCoordinates(line.Ratio, double.DegreesToRadians(line.Shift)),
                Rating = NamesOf(line).Select(name => LimitOf(keys, name)).FirstOrDefault(limit => limit is not null)
                    ?? line.Rating,
                OpenAt = line.OpenAt is null ? null : places[line.OpenAt],
            };
        }

        var branches = (keys.Lines ?? [])
            .Select(BranchOf)
            .OrderBy(line => (line.From, line.To, line.Impedance.Imaginary, line.Impedance.Real, line.Rating));
        return new Network(
            baseMva,
            [.. buses.Select(BusOf)],
            [.. branches],
            places[keys.Slack!],
            keys.SlackVoltage ?? 1
        );
    }

    /// <summary>
    /// The same keys, with a network's buses and lines in place of a file or a preset. Its plant is left out.
    /// </summary>
    public static NetworkSettings WrittenOut(NetworkSettings keys, Network network)
    {
        BusSettings KeysOfBus(Bus bus) =>
            new()
            {
                Name = bus.Name,
                Kilovolts = bus.Kilovolts > 0 ? bus.Kilovolts : null,
                Load = bus.Load.Real,
                ReactiveLoad = bus.Load.Imaginary,
                ShuntLoad = bus.Shunt.Real * network.BaseMva,
                Capacitor = bus.Shunt.Imaginary * network.BaseMva,
                MinVoltage = bus.MinVoltage,
                MaxVoltage = bus.MaxVoltage,
            };

        LineSettings KeysOfLine(Branch branch) =>
            new()
            {
                From = network.Buses[branch.From].Name,
                To = network.Buses[branch.To].Name,
                Resistance = branch.Impedance.Real,
                Reactance = branch.Impedance.Imaginary,
                Conductance = branch.Shunt.Real,
                Susceptance = branch.Shunt.Imaginary,
                Rating = branch.Rating,
                Ratio = branch.Ratio.Magnitude,
                Shift = double.RadiansToDegrees(branch.Ratio.Phase),
                OpenAt = branch.OpenAt is { } bus ? network.Buses[bus].Name : null,
            };

        return keys with
        {
            File = null,
            Preset = null,
            Slack = network.Buses[network.Slack].Name,
            SlackVoltage = keys.SlackVoltage ?? network.SlackVoltage,
            BaseMva = network.BaseMva,
            Buses = Array.ConvertAll(network.Buses, KeysOfBus),
            Lines = Array.ConvertAll(network.Branches, KeysOfLine),
        };
    }

    /// <summary>A line may be named from either end.</summary>
    public static string[] NamesOf(LineSettings line) => [$"{line.From}-{line.To}", $"{line.To}-{line.From}"];

    private static double? LimitOf(NetworkSettings keys, string line) =>
        keys.Limits is not null && keys.Limits.TryGetValue(line, out var limit) ? limit : null;
}
