namespace MicrogridMarket.Assets;

internal sealed class RenewableRule(Renewable plant, CheckContext context) : AssetRule<NoState>(context)
{
    public override string? Check(in AssetConditions now, in AssetOutput output, ref NoState memory) =>
        output.Available != now.Input || Exceeds(now.Input, plant.Capacity)
            ? "its available power is not what the weather and its capacity allow"
        : Exceeds(0, output.Power) || Exceeds(output.Power, now.Input)
            ? "its power is not between 0 and what is available"
        : output.Reserve != 0 ? "it cannot hold reserve"
        : Differs(
            output.Cost / Hours,
            (output.Power * (plant.Cost - plant.CurtailmentCost)) + (now.Input * plant.CurtailmentCost)
        )
            ? "its cost is wrong"
        : null;
}
