using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets;

/// <summary>
/// Offers all its heat at its maintenance cost. The heat hub adds the cost of its gas or electricity.
/// </summary>
internal sealed class HeaterOperator(Heater heater, AssetPlan plan, double hours) : AssetOperator<NoState>
{
    public override double Offer(in AssetConditions now, in NoState state, OfferStack stack)
    {
        stack.Add(0, heater.MaxHeat, heater.Cost, new PlannedDispatch(plan.Power[now.Period]));
        return 0;
    }

    public override void Deliver(in AssetConditions now, ref NoState state, ref AssetOutput output) =>
        output.Cost = hours * heater.Cost * output.Power;
}
