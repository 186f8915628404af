using MicrogridMarket.Markets;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>Lets each unit ramp from its output in any scenario to that in any other, a period later.</summary>
internal static class RampCoupling
{
    public static void Add(PlanModel plan)
    {
        var problem = plan.Problem;
        foreach (var (a, asset) in problem.Microgrid.Assets.Index())
        {
            if (asset.RampLimits(problem.Horizon.Hours) is var (up, down))
            {
                AddUnit(plan, a, up, down);
            }
        }
    }

    private static void AddUnit(PlanModel plan, int a, double up, double down)
    {
        var model = plan.Model;
        var day = plan.Problem.Horizon;
        var size = plan.Problem.Microgrid.Assets[a].Size;
        var on = plan.Dispatches[0].OwnDispatch[a].On!;
        var lowest = day.Map(_ => model.Variable(0, size));
        var highest = day.Map(_ => model.Variable(0, size));
        for (var t = 0; t < day.Count; t++)
        {
            foreach (var dispatch in plan.Dispatches)
            {
                model.AtMost(lowest[t], dispatch.OwnDispatch[a].Power[t]);
                model.AtLeast(highest[t], dispatch.OwnDispatch[a].Power[t]);
            }

            // A start and a stop have limits of their own, which each scenario keeps already.
            if (t > 0)
            {
                model.AtMost(highest[t] - lowest[t - 1], up + (size * (1 - on[t - 1])));
                model.AtMost(highest[t - 1] - lowest[t], down + (size * (1 - on[t])));
            }
            else if (plan.Problem.EarlierTerms is { } earlier && earlier.Lowest[a] > Block.Tolerance)
            {
                model.AtMost(highest[0], earlier.Lowest[a] + up);
                model.AtMost(earlier.Highest[a] - lowest[0], down + (size * (1 - on[0])));
            }
        }
    }
}
