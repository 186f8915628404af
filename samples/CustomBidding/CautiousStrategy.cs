using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Strategies;

namespace CustomBidding;

/// <summary>A strategy: counts on only part of the forecast wind and sun.</summary>
internal sealed record CautiousStrategy : Strategy
{
    [Key("The share of the forecast wind and sun to count on.", Min = 0, Max = 1)]
    public double Trust { get; init; } = 0.8;

    public override DayPlan Plan(PlanningProblem problem) => problem.Solve(new Beliefs { RenewableScale = _ => Trust });
}
