using MicrogridMarket.Assets;
using MicrogridMarket.Assets.Chps;

namespace MicrogridMarket.Checking;

internal sealed class ChpRule(Chp unit, double hours) : AssetRule
{
    private readonly UnitRule electric = new(unit, maxReserve: 0, reserveCost: 0, hours);

    public override double Tolerance { get => electric.Tolerance; set => electric.Tolerance = value; }

    public override RuleMemory Initial => electric.Initial;

    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory) => electric.Check(now, input, ref memory)
        ?? (Differs(now.Power, unit.ElectricEfficiency * now.Gas) ? "its gas does not follow its power"
        : Differs(now.Heat, unit.HeatEfficiency * now.Gas) ? "its heat does not follow its gas"
        : null);
}
