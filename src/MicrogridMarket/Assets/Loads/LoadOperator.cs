using MicrogridMarket.Bidding;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

internal sealed class LoadOperator : PackOperator
{
    public override double Offer(in AssetConditions now, double state, OfferStack stack)
    {
        stack.AddFirmLoad(now.Input);
        return -now.Input;
    }

    public override void Deliver(int period, in ConditionsPack now, ref Pack state, ref OutputPack output) =>
        output.Demand = now.Input;
}
