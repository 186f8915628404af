using MicrogridMarket.Assets;
using MicrogridMarket.Assets.HeatPumps;

namespace MicrogridMarket.Checking;

internal sealed class HeatPumpRule(HeatPump pump, double hours) : AssetRule
{
    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory) =>
        Exceeds(0, now.Heat) || Exceeds(now.Heat, pump.MaxHeat) ? "its heat is not between 0 and max_heat"
        : Differs(now.Heat, -pump.Cop * now.Power) ? "its power does not follow its heat"
        : now.Gas != 0 || now.Reserve != 0 ? "it cannot burn gas or hold reserve"
        : Differs(now.Cost, hours * pump.Cost * now.Heat) ? "its cost is wrong"
        : null;
}
