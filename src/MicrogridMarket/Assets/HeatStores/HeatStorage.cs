namespace MicrogridMarket.Assets;

/// <summary>A store on the heat side. Its limits are in MW and MWh of heat.</summary>
public sealed record HeatStorage : Store
{
    internal override ConversionFactors Conversion => ConversionFactors.HeatOnly;

    public override AssetRule CreateRule(CheckContext context) =>
        new HeatSideRule<StoreRule.Memory>(new StoreRule(this, maxReserve: 0, context), context);
}
