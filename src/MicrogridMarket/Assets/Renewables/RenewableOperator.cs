using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>Offers all the available power at its cost, less the cost of curtailing it.</summary>
internal sealed class RenewableOperator(Renewable plant, AssetPlan plan, Timeline timeline) : PackOperator
{
    private readonly double hours = timeline.Hours;
    private PowerDistribution[]? distributions;

    public override Pack Offer(in RunPack runs, in ConditionsPack now, in Pack state, StackPack stack)
    {
        var t = runs.Period;
        var price = plant.Cost - plant.CurtailmentCost;

        var plansNoCurtailment = plan.Power[t] >= plan.Input[t] - Block.Tolerance;
        if (plansNoCurtailment && price < stack.EnergyValue - stack.Tick)
        {
            stack.AddPlannedEnergy(now.Input, price);
            return 0;
        }

        // The plan says nothing about output beyond its forecast, so it does not bind there.
        var foreseen = Pack.Min(now.Input, plan.Input[t]);
        var planned = new PlannedPack(plan.Power[t]);
        stack.Add(0, foreseen, price, planned);
        stack.Add(foreseen, now.Input, price, planned with { IsBinding = false });
        return 0;
    }

    public override void Deliver(int period, in ConditionsPack now, ref Pack state, ref OutputPack output)
    {
        output.Available = now.Input;
        output.Cost = hours * ((plant.Cost * output.Power) + (plant.CurtailmentCost * (now.Input - output.Power)));
    }

    internal override double EstimationCost(in AssetConditions now, double power)
    {
        if (plant.Estimation is not { } estimation || now.Input <= 0)
        {
            return 0;
        }

        distributions ??= timeline.Whole.Map(t => estimation.DistributionOf(plant, timeline, t));
        var distribution = distributions[now.Period];
        var shortfall = distribution.ExpectedShortfall(power).Height;
        return hours * ((estimation.Over * shortfall) + (estimation.Under * (distribution.Mean - power + shortfall)));
    }
}
