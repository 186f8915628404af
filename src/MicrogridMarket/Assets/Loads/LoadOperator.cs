using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets;

internal sealed class LoadOperator : AssetOperator<NoState>
{
    public override double Offer(in AssetConditions now, in NoState state, OfferStack stack)
    {
        stack.AddFirmLoad(now.Input);
        return -now.Input;
    }

    public override void Deliver(in AssetConditions now, ref NoState state, ref AssetOutput output) =>
        output.Demand = now.Input;
}
