using System.Globalization;
using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>The test feeders that can be named without a file.</summary>
internal static class NetworkPresets
{
    // Both feeders have these bases, and these limits in per unit.
    private const double Kilovolts = 12.66;
    private const double BaseMva = 10;
    private const double MinVoltage = 0.9;
    private const double MaxVoltage = 1.1;
    private const double KilowattsPerMegawatt = 1000;

    private static readonly OrderedDictionary<string, FeederSection[]> Feeders = new()
    {
        ["ieee33"] = Ieee33.Sections,
        ["ieee69"] = Ieee69.Sections,
    };

    public static IEnumerable<string> Names => Feeders.Keys;

    /// <summary>It is null if there is none of that name.</summary>
    public static Network? Find(string name)
    {
        if (!Feeders.TryGetValue(name, out var sections))
        {
            return null;
        }

        var baseOhms = Kilovolts * Kilovolts / BaseMva;
        Bus EndOf(FeederSection section) =>
            new(section.To.ToString(CultureInfo.InvariantCulture), Kilovolts)
            {
                Load = new Complex(section.Kilowatts, section.Kilovars) / KilowattsPerMegawatt,
                MinVoltage = MinVoltage,
                MaxVoltage = MaxVoltage,
            };
        Branch LineOf(FeederSection section) =>
            new(section.From - 1, section.To - 1, new Complex(section.Resistance, section.Reactance) / baseOhms);
        return new Network(
            BaseMva,
            [new Bus("1", Kilovolts), .. sections.Select(EndOf)],
            [.. sections.Select(LineOf)],
            Slack: 0,
            SlackVoltage: 1
        );
    }
}

/// <summary>A line of a radial feeder, with the load at its far end. Sections come in order of that bus.</summary>
/// <param name="From">The number of the bus nearer the substation, which is bus 1.</param>
/// <param name="To">The number of the far bus.</param>
/// <param name="Resistance">In ohms.</param>
/// <param name="Reactance">In ohms.</param>
/// <param name="Kilowatts">The far bus's load.</param>
/// <param name="Kilovars">Its reactive load.</param>
internal sealed record FeederSection(
    int From,
    int To,
    double Resistance,
    double Reactance,
    double Kilowatts,
    double Kilovars
);
