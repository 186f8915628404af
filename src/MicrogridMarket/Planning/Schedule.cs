using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;

namespace MicrogridMarket.Planning;

/// <summary>
/// One microgrid's plan, alone, at wholesale prices and fees, within its own and the feeder's limits.
/// </summary>
internal static class Schedule
{
    /// <summary>The first day with no look-ahead. Every store ends it at its initial state of charge.</summary>
    public static PlanningProblem Problem(MarketSetup setup, Microgrid microgrid)
    {
        var horizon = setup.Timeline.Days[0];
        return new PlanningProblem(setup, microgrid, horizon, earlier: null, MarketOutlook.Alone(horizon.Count))
        {
            IsSchedule = true,
        };
    }

    /// <summary>Plans the first days, each starting where the one before ends.</summary>
    public static Plan Make(MarketSetup setup, Microgrid microgrid, int days, Func<PlanningProblem, DayPlan> planDay)
    {
        var planner = new DayPlanner(setup, microgrid) { IsSchedule = true };
        Plan PlanOf(int day, Plan? earlier) =>
            planner.Plan(day, earlier, MarketOutlook.Alone(setup.WindowOf(day).Count), planDay).Day.Plan;

        var plan = PlanOf(day: 0, earlier: null);
        for (var day = 1; day < days; day++)
        {
            plan = plan.Then(PlanOf(day, plan));
        }

        return plan;
    }
}
