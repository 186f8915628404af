namespace MicrogridMarket.Assets;

/// <summary>Applies the rule of a load or a store to heat in place of electricity.</summary>
internal sealed class HeatSideRule<TMemory>(AssetRule<TMemory> electric, CheckContext context)
    : AssetRule<TMemory>(context)
{
    public override TMemory InitialMemory() => electric.InitialMemory();

    public override string? Check(in AssetConditions now, in AssetOutput output, ref TMemory memory) =>
        electric.Check(now, output with { Power = output.Heat }, ref memory)
        ?? (output.Power != 0 || output.Gas != 0 ? "it cannot use electricity or gas" : null);
}
