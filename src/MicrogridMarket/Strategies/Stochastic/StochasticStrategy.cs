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
    private const int FewestRehearsals = 20;

    // With a CVaR in the objective, the default is one scenario for each tail's width, within these bounds.
    private const int FewestScenariosForCvar = 20;
    private const int MostScenariosForCvar = 50;

    [Key("The number of days drawn by Latin hypercube sampling.", Min = 1, Max = 5000)]
    public int Samples { get; init; } = 200;

    [Key(
        "The number kept by backward reduction.",
        Min = 1,
        Max = 1000,
        Default = "10; with a `cvar_weight`, 1 ÷ (1 − `cvar_level`) from 20 to 50; at most `samples`"
    )]
    public int? Scenarios { get; init; }

    [Key("It maximises (1 − this) × the mean profit + this × its CVaR.", Min = 0, Max = 1)]
    public double CvarWeight { get; init; }

    [Key("The CVaR is the mean of the worst (1 − this) of the outcomes.", Min = 0, Max = 0.9999)]
    public double CvarLevel { get; init; } = 0.95;

    [Key(
        "The runs of the whole market, on the planners' own draws, in which a study fits and judges the "
            + "plan. With 0, it plans from `samples` alone.",
        Min = 0,
        Max = 100_000,
        Default = "1000; fewer in a very large study, and up to 5000 for a `cvar_level` above 0.95"
    )]
    public int? Rehearsals { get; init; }

    internal override IRehearsing? Rehearsing => Rehearsals == 0 ? null : new StochasticRehearsals(this);

    /// <summary>The share of the outcomes that the CVaR covers.</summary>
    internal double Tail => 1 - CvarLevel;

    internal int ScenarioCount =>
        Scenarios
        ?? Math.Min(
            Samples,
            CvarWeight == 0
                ? DefaultScenarios
                : (int)Math.Clamp(Math.Round(1 / Tail), FewestScenariosForCvar, MostScenariosForCvar)
        );

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Rehearsals is > 0 and < FewestRehearsals)
        {
            yield return new("rehearsals", $"must be 0, or at least {FewestRehearsals}");
        }

        if (Scenarios > Samples)
        {
            yield return new("scenarios", $"must be at most samples ({Samples})");
        }
    }

    public override DayPlan Plan(PlanningProblem problem)
    {
        var generator = Generator(problem);
        var scenarios = ScenariosFrom(problem, generator);
        var probabilities = Array.ConvertAll(scenarios, each => each.RealTime.Probability);
        var programme = new TwoStageProgramme(problem, scenarios, CvarWeight, Tail);
        var best = programme.Solve(scenarios);
        double Cvar(double[] values) => Weighted.LowerTailMean(values, probabilities, Tail);

        var rent = best.Plan.Totals.Rent;
        var amounts = new OrderedDictionary<string, double>
        {
            ["expected_profit"] = best.Plan.Profit,
            ["cvar"] = OutOfSampleRisk.Cvar(problem, best, Tail) - rent,
            ["scenario_cvar"] = Cvar(best.Profits) - rent,
        };
        if (problem.IsSchedule)
        {
            // All three are values of the strategy's objective, on the same scenarios.
            var meanValue = programme.Solve(scenarios, imposed: programme.Solve([generator.Forecast])).Objective;
            var waitAndSee = Array.ConvertAll(scenarios, each => programme.Solve([each.AsCertain()]).Objective);
            var hindsight =
                ((1 - CvarWeight) * Weighted.Sum(waitAndSee, probabilities)) + (CvarWeight * Cvar(waitAndSee));
            amounts["objective"] = best.Objective;
            amounts["mean_value_objective"] = meanValue;
            amounts["hindsight_objective"] = hindsight;

            // Neither of these can be negative, except by the solver's gap.
            amounts["vss"] = Math.Max(0, best.Objective - meanValue);
            amounts["evpi"] = Math.Max(0, hindsight - best.Objective);
        }

        var diagnostics = new JsonObject { ["scenarios"] = ScenarioRows(probabilities, best.Profits) };
        var plan = best.Plan.With(best.Plan.Totals with { Amounts = amounts, Diagnostics = diagnostics });
        return problem.NotingIfUnchanged(plan, "the same plan is best in all its scenarios");
    }

    internal static JsonArray ScenarioRows(IEnumerable<double> probabilities, IEnumerable<double> profits) =>
        new([
            .. probabilities.Zip(profits, (probability, profit) =>
                new JsonObject { ["probability"] = probability, ["profit"] = profit }
            ),
        ]);

    internal ScenarioGenerator Generator(PlanningProblem problem) => new(problem, DaySamples.Drawn(problem, Samples));

    internal TwoStageScenario[] ScenariosFrom(PlanningProblem problem, ScenarioGenerator generator) =>
        generator.Reduce(ScenarioCount, generator.RoughProfits(problem.Solve().Plan), Tail);
}
