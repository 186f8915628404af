using MicrogridMarket.Assets;
using MicrogridMarket.Assets.Renewables;

namespace MicrogridMarket.Checking;

internal sealed class RenewableRule(Renewable plant, double hours) : AssetRule
{
    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory) =>
        now.Available != input || Exceeds(input, plant.Capacity) ? "its available power is not what the weather and its capacity allow"
        : Exceeds(0, now.Power) || Exceeds(now.Power, input) ? "its power is not between 0 and what is available"
        : now.Reserve != 0 ? "it cannot hold reserve"
        : Differs(now.Cost / hours, (now.Power * (plant.Cost - plant.CurtailmentCost)) + (input * plant.CurtailmentCost)) ? "its cost is wrong"
        : null;
}
