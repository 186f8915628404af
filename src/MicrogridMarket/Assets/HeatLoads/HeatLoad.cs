namespace MicrogridMarket.Assets;

/// <summary>A demand for heat. It earns no retail price.</summary>
public sealed record HeatLoad : Load
{
    public override AssetInput Input => AssetInput.OfDemand(InputRole.Heat, Power);

    internal override ConversionFactors Conversion => ConversionFactors.HeatOnly;

    public override AssetRule CreateRule(CheckContext context) =>
        new HeatSideRule<NoState>(new LoadRule(context), context);
}
