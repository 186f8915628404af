using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

internal sealed class LoadRule(CheckContext context) : PackRule<NoState>(context)
{
    public override void Check(
        int period,
        in Pack input,
        in OutputPack output,
        ref NoState memory,
        ref PackVerdict verdict
    )
    {
        verdict.Forbid(
            Differs(-output.Power, input) | Differs(output.Demand, input) | (input < 0),
            "its power is not its demand"
        );
        verdict.Forbid(!output.Reserve.IsEqualTo(0), "it cannot hold reserve");
    }
}
