using MicrogridMarket.Assets.Storage;

namespace MicrogridMarket.Assets.HeatStores;

/// <summary>A store on the heat side. Its limits are in MW and MWh of heat.</summary>
internal sealed record HeatStorage : Store
{
    public override ConversionFactors Conversion => ConversionFactors.HeatOnly;
}
