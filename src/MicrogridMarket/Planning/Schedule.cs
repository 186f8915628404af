using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;

namespace MicrogridMarket.Planning;

/// <summary>
/// One microgrid's plan, alone, at wholesale prices and fees, within its own and the feeder's limits.
/// </summary>
internal static class Schedule
{
    public static PlanningProblem Problem(MarketSetup setup, Microgrid microgrid, int day = 0, Plan? earlier = null)
    {
        var horizon = setup.Timeline.Days[day];
        return new PlanningProblem(setup, microgrid, horizon, earlier, MarketOutlook.Alone(horizon.Count))
        {
            IsSchedule = true,
        };
    }

    /// <summary>Plans the first days, each starting where the one before ends.</summary>
    public static Plan Make(MarketSetup setup, Microgrid microgrid, int days, Func<PlanningProblem, DayPlan> planDay)
    {
        var plan = planDay(Problem(setup, microgrid)).Plan;
        for (var day = 1; day < days; day++)
        {
            plan = plan.Then(planDay(Problem(setup, microgrid, day, plan)).Plan);
        }

        return plan;
    }
}
