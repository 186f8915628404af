using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Scenarios;

namespace Extensions.Biogas;

/// <summary>The engine in a run. Its state is the MWh that it has made so far today.</summary>
internal sealed class BiogasOperator(BiogasEngine engine, AssetPlan plan, Timeline timeline) : AssetOperator<double>
{
    public override double PlannedState(int period)
    {
        var today = timeline.Days.Last(day => day.First <= period);
        return timeline.Hours * plan.Power[today.First..period].Sum();
    }

    public override double Offer(in AssetConditions now, in double state, OfferStack stack)
    {
        // The stack moves this price as far as the plan needs, which adds the opportunity cost of the fuel.
        var available = Math.Min(engine.MaxPower, (engine.DailyEnergy - state) / timeline.Hours);
        stack.Add(from: 0, to: available, engine.Cost, new PlannedDispatch(plan.Power[now.Period]));
        return 0;
    }

    public override void Deliver(in AssetConditions now, ref double state, ref AssetOutput output)
    {
        var energy = timeline.Hours * output.Power;
        output.Cost = engine.Cost * energy;
        state = timeline.EndsDay(now.Period) ? 0 : state + energy;
    }
}
