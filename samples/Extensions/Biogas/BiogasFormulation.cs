using MicrogridMarket.Assets;
using MicrogridMarket.Solving;

namespace Extensions.Biogas;

/// <summary>The engine in a plan: 0 ≤ p[t] ≤ max_power, and Σ Δ p[t] ≤ daily_energy over each day.</summary>
internal sealed class BiogasFormulation(BiogasEngine engine, FormulationContext context) : AssetFormulation
{
    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var horizon = context.Horizon;
        var power = horizon.Map(_ => context.Model.Variable(0, engine.MaxPower));
        foreach (var day in horizon.Days)
        {
            var periods = (day.First - horizon.First)..(day.End - horizon.First);
            context.Model.AtMost(horizon.Hours * Expression.Sum(power[periods]), engine.DailyEnergy);
        }

        return new AssetDispatch(power)
        {
            Cost = horizon.Map(t => horizon.Hours * engine.Cost * power[t]),
            CommittedCapacity = horizon.Map(_ => (Expression)engine.MaxPower),
        };
    }
}
