using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>Heat from gas: <c>type: boiler</c>.</summary>
public sealed record Boiler : Heater
{
    [Key("The heat from each MWh of gas.", Min = 0.01, Max = Gas.MaxEfficiency)]
    public required double Efficiency { get; init; }

    internal override ConversionFactors Conversion => new(Power: 0, Heat: 1, Gas: 1 / Efficiency);

    public override AssetRule CreateRule(CheckContext context) => new BoilerRule(this, context);
}
