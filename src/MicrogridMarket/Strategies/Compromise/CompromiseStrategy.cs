using System.Text.Json.Nodes;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Strategies;

/// <summary>Plans each day at the compromise of its front of cost against emission.</summary>
public sealed record CompromiseStrategy : Strategy
{
    [Key("How the front is found.")]
    public ExactMethod Method { get; init; }

    [Key("The number of points on it, counting both ends.", Min = 3, Max = 101)]
    public int Points { get; init; } = 7;

    [Key("`max_min` takes the point whose lesser membership is greatest, and `sum` the one whose sum of both is.")]
    public CompromiseRule Rule { get; init; }

    public override DayPlan Plan(PlanningProblem problem)
    {
        var front = new ExactFront(problem, threads: 1);
        var points = front.Points(Method, Points);
        var chosen = Fronts.FuzzyCompromise(
            [.. points.Select(plan => new[] { -ExactFront.CostOf(plan), -plan.Emission })],
            Rule
        );

        // Bids are built around a plan's duals, and those are prices only where cost was the objective.
        var plan = points[chosen] == front.Cleanest ? front.Cleanest : front.Within(points[chosen].Emission);
        return plan.With(
            plan.Totals with
            {
                Amounts = new() { ["base_profit"] = front.Cheapest.Profit },
                Diagnostics = new JsonObject
                {
                    ["compromise"] = chosen,
                    ["points"] = new JsonArray([
                        .. points.Select(point => new JsonObject
                        {
                            ["cost"] = ExactFront.CostOf(point),
                            ["emission"] = point.Emission,
                        }),
                    ]),
                },
            }
        );
    }
}
