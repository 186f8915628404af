using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>Wind or solar power in a plan: eq. (R1) and (R2).</summary>
internal sealed class RenewableFormulation(Renewable plant, FormulationContext context) : AssetFormulation
{
    private readonly Horizon horizon = context.Horizon;

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        // Eq. (R1): any output up to what is available. The rest is curtailed.
        var available = horizon.Map(t => context.IsOut(t) ? 0 : input[t]);
        var power = horizon.Map(t => available[t] > 0 ? context.Model.Variable(0, available[t]) : 0);
        var curtailed = horizon.Map(t => available[t] - power[t]);
        return new AssetDispatch(power)
        {
            UncontrolledPower = available,
            ExtraWithdrawal = curtailed,
            EstimationCosts = plant.Estimation is { } estimation
                ? AddEstimationCosts(estimation, power, available)
                : [],
            CommittedCapacity = horizon.Map(t => (Expression)available[t]),
            Cost = horizon.Map(t => horizon.Hours * ((plant.Cost * power[t]) + (plant.CurtailmentCost * curtailed[t]))),
        };
    }

    /// <summary>Eq. (R2), over the periods in which any power is available.</summary>
    private (string Name, Expression Cost)[] AddEstimationCosts(
        Estimation estimation,
        Expression[] power,
        double[] available
    )
    {
        var shortfalls = new List<Expression>();
        var surpluses = new List<Expression>();
        foreach (var t in Enumerable.Range(0, horizon.Count).Where(t => available[t] > 0))
        {
            var distribution = estimation.DistributionOf(plant, horizon.Timeline, horizon.First + t);
            var shortfall = context.Model.ConvexOf(power[t], 1, available[t], distribution.ExpectedShortfall);
            shortfalls.Add(shortfall);

            // E[max(0, W − P)] = E[W] − P + E[max(0, P − W)], for a schedule P and available power W.
            surpluses.Add(distribution.Mean - power[t] + shortfall);
        }

        return
        [
            ("over_estimation_cost", horizon.Hours * estimation.Over * Expression.Sum(shortfalls)),
            ("under_estimation_cost", horizon.Hours * estimation.Under * Expression.Sum(surpluses)),
        ];
    }
}
