using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

internal sealed class ChpRule(Chp unit, CheckContext context) : PackRule<UnitRule.Memory>(context)
{
    private readonly UnitRule electric = new(unit, maxReserve: 0, reserveCost: 0, context);

    public override UnitRule.Memory InitialMemory() => electric.InitialMemory();

    public override void Check(
        int period,
        in Pack input,
        in OutputPack output,
        ref UnitRule.Memory memory,
        ref PackVerdict verdict
    )
    {
        electric.Check(period, input, output, ref memory, ref verdict);
        verdict.Forbid(
            Differs(output.Power, unit.ElectricEfficiency * output.Gas),
            "its gas does not follow its power"
        );
        verdict.Forbid(Differs(output.Heat, unit.HeatEfficiency * output.Gas), "its heat does not follow its gas");
    }
}
