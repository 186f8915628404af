using MicrogridMarket.Bidding;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

internal sealed class LoadOperator : PackOperator
{
    public override Pack Offer(in RunPack runs, in ConditionsPack now, in Pack state, StackPack stack)
    {
        stack.AddFirmLoad(now.Input);
        return -now.Input;
    }

    public override void Deliver(int period, in ConditionsPack now, ref Pack state, ref OutputPack output) =>
        output.Demand = now.Input;
}
