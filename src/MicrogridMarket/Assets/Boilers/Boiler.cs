using MicrogridMarket.Assets.Heaters;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.Boilers;

internal sealed record Boiler : Heater
{
    [Key("The heat from each MWh of gas.", Min = 0.01, Max = 1.12)]
    public required double Efficiency { get; init; }

    public override ConversionFactors Conversion => new(0, 1, 1 / Efficiency);
}
