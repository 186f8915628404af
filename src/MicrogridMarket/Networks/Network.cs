using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>A balanced three-phase network. A complex power is MW + j Mvar.</summary>
/// <param name="BaseMva">The power that is one per unit.</param>
/// <param name="Buses">In the order of their file.</param>
/// <param name="Branches">The lines and transformers that are in service.</param>
/// <param name="Slack">The index of the bus at which the grid connects.</param>
/// <param name="SlackVoltage">The voltage that the grid holds there, in per unit.</param>
internal sealed record Network(double BaseMva, Bus[] Buses, Branch[] Branches, int Slack, double SlackVoltage)
{
    /// <summary>Its own plant, apart from the grid.</summary>
    public NetworkGenerator[] Generators { get; init; } = [];

    /// <summary>A branch is named by its ends.</summary>
    public string NameOf(Branch branch) => $"{Buses[branch.From].Name}-{Buses[branch.To].Name}";

    public Network WithLoadsTimes(double scale) =>
        this with
        {
            Buses = Array.ConvertAll(Buses, bus => bus with { Load = scale * bus.Load }),
        };

    /// <summary>Each bus's generation less its load, in per unit.</summary>
    public Complex[] Injections()
    {
        var injections = Array.ConvertAll(Buses, bus => -bus.Load / BaseMva);
        foreach (var generator in Generators)
        {
            injections[generator.Bus] += generator.Power / BaseMva;
        }

        return injections;
    }

    /// <summary>
    /// The voltage at which each bus is held, in per unit. Of several at one bus, the last generator's counts.
    /// </summary>
    public double?[] HeldVoltages()
    {
        var held = new double?[Buses.Length];
        foreach (var generator in Generators)
        {
            held[generator.Bus] = generator.Voltage ?? held[generator.Bus];
        }

        held[Slack] = SlackVoltage;
        return held;
    }
}

/// <param name="Name">Its number in its file.</param>
/// <param name="Kilovolts">The voltage between phases that is one per unit here, or 0 if that is not known.</param>
internal sealed record Bus(string Name, double Kilovolts)
{
    /// <summary>It is the same at any voltage.</summary>
    public Complex Load { get; init; }

    /// <summary>An admittance to earth, in per unit. A capacitor's imaginary part is positive.</summary>
    public Complex Shunt { get; init; }

    /// <summary>In per unit.</summary>
    public double? MinVoltage { get; init; }

    /// <summary>In per unit.</summary>
    public double? MaxVoltage { get; init; }
}

/// <param name="Bus">Its index.</param>
/// <param name="Power">What it gives.</param>
/// <param name="Voltage">If it holds its bus at a voltage in per unit, its Mvar are whatever that takes.</param>
internal sealed record NetworkGenerator(int Bus, Complex Power, double? Voltage = null);
