using System.Text.Json.Nodes;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Two-stage stochastic planning, after Zhou et al. (2022), but with both stages optimised together. Commitment and
/// the day-ahead bid come first; dispatch and real-time trade come second, in each scenario.
/// </summary>
public sealed record StochasticStrategy : Strategy
{
    private const int DefaultScenarios = 10;

    [Key("The number of days drawn by Latin hypercube sampling.", Min = 1, Max = 5000)]
    public int Samples { get; init; } = 200;

    [Key("The number kept by backward reduction.", Min = 1, Max = 1000, Default = "10, or `samples` if that is less")]
    public int? Scenarios { get; init; }

    [Key("It maximises (1 − this) × the mean profit + this × its CVaR.", Min = 0, Max = 1)]
    public double CvarWeight { get; init; }

    [Key("The CVaR is the mean of the worst (1 − this) of the outcomes.", Min = 0, Max = 0.9999)]
    public double CvarLevel { get; init; } = 0.95;

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Scenarios > Samples)
        {
            yield return new("scenarios", $"must be at most samples ({Samples})");
        }
    }

    public override DayPlan Plan(PlanningProblem problem)
    {
        var generator = new ScenarioGenerator(problem, Samples);
        var scenarios = generator.Reduce(Scenarios ?? Math.Min(DefaultScenarios, Samples));
        var probabilities = Array.ConvertAll(scenarios, each => each.RealTime.Probability);
        var programme = new TwoStageProgramme(problem, scenarios, CvarWeight, 1 - CvarLevel);
        var best = programme.Solve(scenarios);
        double Cvar(double[] values) => Weighted.LowerTailMean(values, probabilities, 1 - CvarLevel);
        var amounts = new OrderedDictionary<string, double>
        {
            ["expected_profit"] = best.Plan.Profit,
            ["cvar"] = Cvar(best.Profits),
        };
        if (problem.IsSchedule)
        {
            // All three are values of the strategy's objective, on the same scenarios.
            var meanValue = programme.Solve(scenarios, imposed: programme.Solve([generator.Forecast])).Objective;
            var waitAndSee = Array.ConvertAll(scenarios, each =>
                programme.Solve([each with { RealTime = each.RealTime with { Probability = 1 } }]).Objective
            );
            var hindsight =
                ((1 - CvarWeight) * Weighted.Sum(waitAndSee, probabilities)) + (CvarWeight * Cvar(waitAndSee));
            amounts["objective"] = best.Objective;
            amounts["mean_value_objective"] = meanValue;
            amounts["hindsight_objective"] = hindsight;

            // Neither of these can be negative, except by the solver's gap.
            amounts["vss"] = Math.Max(0, best.Objective - meanValue);
            amounts["evpi"] = Math.Max(0, hindsight - best.Objective);
        }

        var rows = probabilities.Zip(best.Profits, (probability, profit) =>
            new JsonObject { ["probability"] = probability, ["profit"] = profit }
        );
        var diagnostics = new JsonObject { ["scenarios"] = new JsonArray([.. rows]) };
        return best.Plan.With(best.Plan.Totals with { Amounts = amounts, Diagnostics = diagnostics });
    }
}
