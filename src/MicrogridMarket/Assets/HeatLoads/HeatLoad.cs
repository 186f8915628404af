using MicrogridMarket.Assets.Loads;

namespace MicrogridMarket.Assets.HeatLoads;

/// <summary>A demand for heat. It earns no retail price.</summary>
internal sealed record HeatLoad : Load
{
    public override AssetInput Input => base.Input with { Role = InputRole.Heat };

    public override ConversionFactors Conversion => ConversionFactors.HeatOnly;
}
