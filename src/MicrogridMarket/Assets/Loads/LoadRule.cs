namespace MicrogridMarket.Assets;

internal sealed class LoadRule(CheckContext context) : AssetRule<NoState>(context)
{
    public override string? Check(in AssetConditions now, in AssetOutput output, ref NoState memory) =>
        Differs(-output.Power, now.Input) || Differs(output.Demand, now.Input) || now.Input < 0
            ? "its power is not its demand"
        : output.Reserve != 0 ? "it cannot hold reserve"
        : null;
}
