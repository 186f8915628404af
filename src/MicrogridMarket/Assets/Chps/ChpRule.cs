namespace MicrogridMarket.Assets;

internal sealed class ChpRule(Chp unit, CheckContext context) : AssetRule<UnitRule.Memory>(context)
{
    private readonly UnitRule electric = new(unit, maxReserve: 0, reserveCost: 0, context);

    public override UnitRule.Memory InitialMemory() => electric.InitialMemory();

    public override string? Check(in AssetConditions now, in AssetOutput output, ref UnitRule.Memory memory) =>
        electric.Check(now, output, ref memory) ?? CheckGasAndHeat(output);

    private string? CheckGasAndHeat(in AssetOutput output) =>
        Differs(output.Power, unit.ElectricEfficiency * output.Gas) ? "its gas does not follow its power"
        : Differs(output.Heat, unit.HeatEfficiency * output.Gas) ? "its heat does not follow its gas"
        : null;
}
