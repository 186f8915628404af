using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

internal sealed class RenewableRule(Renewable plant, CheckContext context) : PackRule<NoState>(context)
{
    public override void Check(
        int period,
        in Pack input,
        in OutputPack output,
        ref NoState memory,
        ref PackVerdict verdict
    )
    {
        var power = output.Power;
        var hourlyCost = (power * (plant.Cost - plant.CurtailmentCost)) + (input * plant.CurtailmentCost);
        verdict.Forbid(
            !output.Available.IsEqualTo(input) | Exceeds(input, plant.Capacity),
            "its available power is not what the weather and its capacity allow"
        );
        verdict.Forbid(Exceeds(0, power) | Exceeds(power, input), "its power is not between 0 and what is available");
        verdict.Forbid(!output.Reserve.IsEqualTo(0), "it cannot hold reserve");
        verdict.Forbid(Differs(output.Cost / Hours, hourlyCost), "its cost is wrong");
    }
}
