using MicrogridMarket.Assets;

namespace MicrogridMarket.Checking;

internal sealed class LoadRule : AssetRule
{
    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory) =>
        Differs(-now.Power, input) || Differs(now.Demand, input) || input < 0 ? "its power is not its demand"
        : now.Reserve != 0 ? "it cannot hold reserve"
        : null;
}
