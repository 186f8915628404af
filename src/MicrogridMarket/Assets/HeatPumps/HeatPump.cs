using MicrogridMarket.Assets.Heaters;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.HeatPumps;

internal sealed record HeatPump : Heater
{
    [Key("The heat from each MWh of electricity: 1 for an electric heater.", Min = 0.1, Max = 20)]
    public required double Cop { get; init; }

    public override ConversionFactors Conversion => new(-1 / Cop, 1, 0);
}
