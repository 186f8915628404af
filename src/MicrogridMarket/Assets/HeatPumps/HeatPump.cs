using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>Heat from electricity: <c>type: heat_pump</c>.</summary>
public sealed record HeatPump : Heater
{
    [Key("The heat from each MWh of electricity: 1 for an electric heater.", Min = 0.1, Max = 20)]
    public required double Cop { get; init; }

    internal override ConversionFactors Conversion => new(Power: -1 / Cop, Heat: 1, Gas: 0);

    public override AssetRule CreateRule(CheckContext context) => new HeatPumpRule(this, context);
}
