namespace MicrogridMarket.Assets;

internal sealed class BoilerRule(Boiler boiler, CheckContext context) : AssetRule<NoState>(context)
{
    public override string? Check(in AssetConditions now, in AssetOutput output, ref NoState memory) =>
        Exceeds(0, output.Heat) || Exceeds(output.Heat, boiler.MaxHeat) ? "its heat is not between 0 and max_heat"
        : Differs(output.Heat, boiler.Efficiency * output.Gas) ? "its gas does not follow its heat"
        : output.Power != 0 || output.Reserve != 0 ? "it cannot give power or reserve"
        : Differs(output.Cost, Hours * boiler.Cost * output.Heat) ? "its cost is wrong"
        : null;
}
