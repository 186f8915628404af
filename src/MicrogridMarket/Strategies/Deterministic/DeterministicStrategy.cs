using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>The best plan at the forecasts.</summary>
public sealed record DeterministicStrategy : Strategy
{
    public override DayPlan Plan(PlanningProblem problem) => problem.Solve();
}
