using System.Runtime.CompilerServices;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Networks;

/// <summary>How power flows are modelled.</summary>
public enum FlowModel
{
    /// <summary>With losses, reactive power and voltages.</summary>
    Ac,

    /// <summary>With active power alone, and no losses.</summary>
    Dc,
}

/// <summary>The lines between the microgrids: the scenario's <c>network</c> key.</summary>
public sealed record NetworkSettings : ScenarioPart
{
    internal const int MaxBuses = 5000;
    internal const double MinPerUnit = 0.1;
    internal const double MaxPerUnit = 2;

    // Kept outside the record, so that a copy with other keys does not inherit it.
    private static readonly ConditionalWeakTable<NetworkSettings, FlowEquations> Built = [];

    [Key("A MATPOWER case, or pandapower's JSON.")]
    public string? File { get; init; }

    [Key("`ieee33` or `ieee69`, in place of a file.")]
    public string? Preset { get; init; }

    [Key("`dc` has no losses and no voltages.")]
    public FlowModel Model { get; init; }

    [Key("Multiplies the network's own loads. 0 removes them.", Min = 0, Max = 1000, Default = "1")]
    public UncertainSeries LoadScale { get; init; } = 1;

    [Key("At every bus but the slack.", Unit = "per unit", Min = 0, Max = MaxPerUnit, Default = "each bus's own")]
    public double? MinVoltage { get; init; }

    [Key("Likewise.", Unit = "per unit", Min = MinPerUnit, Max = MaxPerUnit, Default = "each bus's own")]
    public double? MaxVoltage { get; init; }

    [Key(
        "Ratings by the ends of a line, such as `{6-26: 1.1}`. Under `dc` they are MW.",
        Unit = "MVA",
        Min = 0,
        AboveMin = true,
        Default = "each line's own"
    )]
    public IReadOnlyDictionary<string, double>? Limits { get; init; }

    [Key(
        "A limit gives way at this price for each MW of its most effective relief.",
        Unit = "per MWh",
        Min = 0,
        Max = 1e10,
        Default = "10 times the price cap"
    )]
    public double? ViolationPrice { get; init; }

    [Key("With `buses`: the one at which the grid connects.")]
    public string? Slack { get; init; }

    [Key(
        "The voltage that is held at the slack bus.",
        Unit = "per unit",
        Min = MinPerUnit,
        Max = MaxPerUnit,
        Default = "the file's, or 1"
    )]
    public double? SlackVoltage { get; init; }

    [Key("With `buses`: their nominal voltage between phases.", Unit = "kV", Min = 0, AboveMin = true, Max = 2000)]
    public double? Kilovolts { get; init; }

    [Key(
        "With `lines`: their impedances and admittances are per unit on this base.",
        Unit = "MVA",
        Min = 0,
        AboveMin = true,
        Default = "they are ohms and siemens"
    )]
    public double? BaseMva { get; init; }

    [Key(
        "In place of a file. It may be a table, `{file: buses.csv}`, with these keys as its columns.",
        MayBeTable = true
    )]
    public IReadOnlyList<BusSettings>? Buses { get; init; }

    [Key("The lines and transformers between those buses. It may be a table too.", MayBeTable = true)]
    public IReadOnlyList<LineSettings>? Lines { get; init; }

    /// <summary>The network as a study uses it. The keys must be sound, and any file must have been read.</summary>
    internal FlowEquations Equations =>
        Built.GetValue(this, keys =>
            keys.Model == FlowModel.Ac
                ? new AcEquations(NetworkBuilder.Build(keys))
                : new DcEquations(NetworkBuilder.Build(keys))
        );

    public override IEnumerable<KeyProblem> Validate() => NetworkKeyRules.Broken(this);
}
