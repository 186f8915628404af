using System.Text.Json.Nodes;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Two-stage stochastic planning, after Zhou et al. (2022), but with both stages optimised together. Commitment and
/// the day-ahead bid come first; dispatch and real-time trade come second, in each scenario.
/// </summary>
internal sealed record StochasticStrategy : Strategy
{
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
        var sample = new ScenarioGenerator(problem, Samples);
        var scenarios = sample.Reduce(Scenarios ?? Math.Min(10, Samples));
        var stages = new TwoStageProgramme(problem, scenarios, CvarWeight, 1 - CvarLevel);
        var best = stages.Solve(scenarios);
        var probabilities = Array.ConvertAll(scenarios, each => each.RealTime.Probability);
        var amounts = new OrderedDictionary<string, double>
        {
            ["expected_profit"] = best.Plan.Profit,
            ["cvar"] = Weighted.LowerTailMean(best.Profits, probabilities, 1 - CvarLevel),
        };
        if (problem.IsSchedule)
        {
            // All three are values of the strategy's objective, on the same scenarios.
            var meanValue = stages.Solve(scenarios, imposed: stages.Solve([sample.Forecast])).Value;
            var known = Array.ConvertAll(scenarios, each => stages.Solve([each with { RealTime = each.RealTime with { Probability = 1 } }]).Value);
            var hindsight = ((1 - CvarWeight) * Weighted.Sum(known, probabilities)) + (CvarWeight * Weighted.LowerTailMean(known, probabilities, 1 - CvarLevel));
            (amounts["objective"], amounts["mean_value_objective"], amounts["hindsight_objective"]) = (best.Value, meanValue, hindsight);

            // Neither can be negative, but for the solver's gap.
            (amounts["vss"], amounts["evpi"]) = (Math.Max(0, best.Value - meanValue), Math.Max(0, hindsight - best.Value));
        }

        var outcomes = new JsonArray([.. probabilities.Zip(best.Profits, (probability, profit) => new JsonObject { ["probability"] = probability, ["profit"] = profit })]);
        return best.Plan.With(best.Plan.Totals with { Amounts = amounts, Diagnostics = new JsonObject { ["scenarios"] = outcomes } });
    }
}
