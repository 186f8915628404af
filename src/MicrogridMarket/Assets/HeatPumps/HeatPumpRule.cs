namespace MicrogridMarket.Assets;

internal sealed class HeatPumpRule(HeatPump pump, CheckContext context) : AssetRule<NoState>(context)
{
    public override string? Check(in AssetConditions now, in AssetOutput output, ref NoState memory) =>
        Exceeds(0, output.Heat) || Exceeds(output.Heat, pump.MaxHeat) ? "its heat is not between 0 and max_heat"
        : Differs(output.Heat, -pump.Cop * output.Power) ? "its power does not follow its heat"
        : output.Gas != 0 || output.Reserve != 0 ? "it cannot burn gas or hold reserve"
        : Differs(output.Cost, Hours * pump.Cost * output.Heat) ? "its cost is wrong"
        : null;
}
