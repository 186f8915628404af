using MicrogridMarket.Assets;
using MicrogridMarket.Assets.Boilers;

namespace MicrogridMarket.Checking;

internal sealed class BoilerRule(Boiler boiler, double hours) : AssetRule
{
    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory) =>
        Exceeds(0, now.Heat) || Exceeds(now.Heat, boiler.MaxHeat) ? "its heat is not between 0 and max_heat"
        : Differs(now.Heat, boiler.Efficiency * now.Gas) ? "its gas does not follow its heat"
        : now.Power != 0 || now.Reserve != 0 ? "it cannot give power or reserve"
        : Differs(now.Cost, hours * boiler.Cost * now.Heat) ? "its cost is wrong"
        : null;
}
