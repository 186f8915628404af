using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Networks;

/// <summary>A bus of a network that is written out.</summary>
public sealed record BusSettings : ScenarioPart
{
    private const double MaxPower = 1e6;

    [Name]
    [Key("Its name or number.")]
    public required string Name { get; init; }

    [Key("Its nominal voltage.", Unit = "kV", Min = 0, AboveMin = true, Max = 2000, Default = "the network's")]
    public double? Kilovolts { get; init; }

    [Key("The network's own load here.", Unit = "MW", Min = -MaxPower, Max = MaxPower)]
    public double Load { get; init; }

    [Key("Its reactive part.", Unit = "Mvar", Min = -MaxPower, Max = MaxPower)]
    public double ReactiveLoad { get; init; }

    [Key("What a shunt takes at 1 per unit.", Unit = "MW", Min = -MaxPower, Max = MaxPower)]
    public double ShuntLoad { get; init; }

    [Key(
        "What a shunt gives at 1 per unit. It is negative for a reactor.",
        Unit = "Mvar",
        Min = -MaxPower,
        Max = MaxPower
    )]
    public double Capacitor { get; init; }

    [Key("Its lowest voltage.", Unit = "per unit", Min = 0, Max = NetworkSettings.MaxPerUnit, Default = "no limit")]
    public double? MinVoltage { get; init; }

    [Key("Its highest.", Unit = "per unit", Min = NetworkSettings.MinPerUnit, Max = 100, Default = "no limit")]
    public double? MaxVoltage { get; init; }
}
