using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// Eq. (I4): cycle ageing in a plan, after Xu et al. (2018). The stored energy lies in equal segments, and taking it
/// out of a deeper one costs more.
/// </summary>
internal static class DepthSegments
{
    private const int Count = 10;

    /// <summary>Returns the cost of each period.</summary>
    public static Expression[] Add(
        Battery battery,
        CycleAgeing ageing,
        FormulationContext context,
        Expression[] stateOfCharge
    )
    {
        var model = context.Model;
        var width = (battery.Capacity - battery.MinEnergy) / Count;
        double CostOfCycle(int segments) => ageing.CostOfCycle(segments * width / battery.Capacity);
        var before = Array.ConvertAll(Filled(battery, width, context.Earlier?.StateOfCharge ?? []), level =>
            (Expression)level
        );
        return context.Horizon.Map(t =>
        {
            var levels = Array.ConvertAll(before, _ => model.Variable(0, width));
            model.Equal(battery.MinEnergy + Expression.Sum(levels), stateOfCharge[t]);
            var costs = new Expression[Count];
            for (var j = 0; j < Count; j++)
            {
                var fall = model.Variable(0, width);
                model.AtLeast(fall, before[j] - levels[j]);
                costs[j] = (CostOfCycle(j + 1) - CostOfCycle(j)) / width * fall;
            }

            before = levels;
            return Expression.Sum(costs);
        });
    }

    /// <summary>Each segment's MWh after an earlier path. The shallowest fill first, and empty first.</summary>
    private static double[] Filled(Battery battery, double width, double[] path)
    {
        var levels = new double[Count];
        foreach (var stateOfCharge in path.Prepend(battery.InitialStateOfCharge))
        {
            var change = stateOfCharge - battery.MinEnergy - levels.Sum();
            for (var j = 0; j < Count; j++)
            {
                var part = Math.Clamp(change, -levels[j], Math.Max(0, width - levels[j]));
                levels[j] += part;
                change -= part;
            }
        }

        return levels;
    }
}
