using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Assets;

/// <summary>
/// Bids a battery whose cycles age it. Each step of its offer bears what that step adds to the run's count.
/// </summary>
internal sealed class AgeingOperator : AssetOperator<AgeingOperator.State>
{
    private readonly StoreOperator store;
    private readonly Func<double, double> costOfCycle;
    private readonly Rainflow[] planned;

    public AgeingOperator(Battery battery, CycleAgeing ageing, AssetPlan plan, OperatingContext context)
    {
        costOfCycle = range => ageing.CostOfCycle(range / battery.Capacity);
        planned = new Rainflow[plan.Power.Length + 1];
        planned[0] = Rainflow.From(battery.InitialStateOfCharge);
        for (var t = 0; t < plan.Power.Length; t++)
        {
            planned[t + 1] = planned[t].Then(plan.StateOfCharge[t], costOfCycle);
        }

        // Storage values cannot know the depth of later cycles. They take the marginal cost of the plan's own, which is
        // the exponent times their mean cost.
        var throughput = context.Timeline.Hours * plan.Power.Sum(Math.Abs);
        var laterWear = throughput > Block.Tolerance ? ageing.Exponent * planned[^1].Cost / throughput : 0;
        store = new StoreOperator(battery, plan, context, laterWear);
    }

    public override State PlannedState(int period) => new(store.PlannedState(period), planned[period]);

    public override double Offer(in AssetConditions now, in State state, OfferStack stack)
    {
        var count = state.Count;
        double AgeingAt(double level) => count.Then(level, costOfCycle).Cost;
        return store.Offer(now.Period, now.Islanding, state.StateOfCharge, stack.Stacks, AgeingAt).First;
    }

    public override void Deliver(in AssetConditions now, ref State state, ref AssetOutput output)
    {
        var stored = state.StateOfCharge;
        store.Deliver(now, ref stored, ref output);
        var count = state.Count.Then(stored, costOfCycle);
        output.Cost += count.Cost - state.Count.Cost;
        state = new State(stored, count);
    }

    public override double SurplusEnergy(in State state) => store.SurplusEnergy(state.StateOfCharge);

    internal override (double Low, double High)? RangeToRestoreInitialState(in AssetConditions now, in State state) =>
        store.RangeToRestoreInitialState(now, state.StateOfCharge);

    internal readonly record struct State(double StateOfCharge, Rainflow Count);
}
