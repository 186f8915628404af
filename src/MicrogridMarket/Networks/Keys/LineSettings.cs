using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Networks;

/// <summary>
/// A line or a transformer of a network that is written out. Ohms are those on its second end's side.
/// </summary>
public sealed record LineSettings : ScenarioPart
{
    [Key("The bus at its first end.")]
    public required string From { get; init; }

    [Key("The bus at its second end.")]
    public required string To { get; init; }

    [Key("In series.", Unit = "ohms")]
    public double Resistance { get; init; }

    [Key("In series.", Unit = "ohms")]
    public required double Reactance { get; init; }

    [Key("To earth. Half lies at each end.", Unit = "siemens")]
    public double Conductance { get; init; }

    [Key("Likewise.", Unit = "siemens")]
    public double Susceptance { get; init; }

    [Key("The most that it may carry.", Unit = "MVA", Min = 0, AboveMin = true, Default = "no limit")]
    public double? Rating { get; init; }

    [Key("A transformer's ratio at its first end, over the nominal one.", Min = 0, AboveMin = true, Max = 100)]
    public double Ratio { get; init; } = 1;

    [Key("How far its second end lags.", Unit = "degrees", Min = -360, Max = 360)]
    public double Shift { get; init; }

    [Key("An end at which a switch is open.", Default = "none")]
    public string? OpenAt { get; init; }
}
