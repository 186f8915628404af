using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// Says why a day has no plan. Load can always be shed, so the cause is output with nowhere to go, or a soft
/// constraint.
/// </summary>
internal static class InfeasibilityDiagnosis
{
    // A spill weighs this much more than a soft constraint. So a constraint that alone forces a spill is named as the
    // cause.
    private const double SpillWeight = 1000;

    /// <summary>Finds the first period in which a model that may spill has to.</summary>
    public static InputException Explain(PlanModel model)
    {
        var problem = model.Problem;
        var horizon = problem.Horizon;

        // Earlier spills weigh more, so that storage puts the conflict off for as long as it can.
        double Weight(int t) => SpillWeight * (2 - ((double)t / horizon.Count));
        var infeasibility = model.Dispatches.SelectMany(each =>
            horizon.Map(t => Weight(t) * each.Spilled[t]).Append(each.SoftConstraints.Total)
        );
        if (model.Minimise(Expression.Sum(infeasibility)) is not { } solution)
        {
            return Unexplained(problem);
        }

        if (Array.Find(model.Dispatches, each => solution[each.Spilled].Max() > Block.Tolerance) is { } spilling)
        {
            return ExplainSpill(model, spilling, solution);
        }

        var violation = model
            .Dispatches.Select(each => each.SoftConstraints.FirstViolation(solution))
            .FirstOrDefault(each => each is not null);
        return violation is null
            ? Unexplained(problem)
            : NoPlan(problem, horizon.Describe(violation.Period), violation.Description);
    }

    public static InputException Unexplained(PlanningProblem problem) =>
        ForDay(problem, "its assets' own limits are in conflict");

    public static InputException ForDay(PlanningProblem problem, string cause) =>
        NoPlan(problem, $"the day from {problem.Horizon.Describe(0)}", cause);

    private static InputException NoPlan(PlanningProblem problem, string when, string cause) =>
        new($"Microgrid '{problem.Microgrid.Name}' has no plan for {when}: {cause}.");

    private static InputException ExplainSpill(PlanModel model, MicrogridDispatch dispatch, Solution solution)
    {
        var problem = model.Problem;
        var t = Array.FindIndex(solution[dispatch.Spilled], spilled => spilled > Block.Tolerance);
        var sources = new List<string>();
        var absorbed = 0.0;
        foreach (var (a, asset) in problem.Microgrid.Assets.Index())
        {
            var power = solution[dispatch.Assets[a].Power[t]];
            absorbed += Math.Max(0, -power);
            if (power > Block.Tolerance)
            {
                var keys = model.Formulation.Assets[a].ForcedBy(t);
                sources.Add(
                    $"'{asset.Name}' must give {Megawatts(power)}{(string.IsNullOrEmpty(keys) ? "" : $" ({keys})")}"
                );
            }
        }

        var when = problem.Horizon.Describe(t) + (model.Scenarios.Length > 1 ? " in one of its scenarios" : "");
        var conflict =
            $"{string.Join(" and ", sources)}, but load and storage "
            + $"take {Megawatts(absorbed)} and {ExportLimitOf(problem, problem.Horizon.First + t)}";
        return NoPlan(
            problem,
            when,
            $"{conflict}. That leaves {Megawatts(solution[dispatch.Spilled[t]])} with nowhere to go"
        );
    }

    private static string ExportLimitOf(PlanningProblem problem, int period)
    {
        if (problem.Setup.Grid is not { } grid)
        {
            return "there is no grid";
        }

        var connection = problem.Microgrid.ConnectionLimit;
        return (connection ?? double.PositiveInfinity) <= (grid.ExportLimit?[period] ?? double.PositiveInfinity)
            ? $"connection_limit is {Megawatts(connection ?? 0)}"
            : $"grid.export_limit is {Megawatts(grid.ExportLimit?[period] ?? 0)}";
    }

    private static string Megawatts(double value) => $"{Math.Round(value, 6).Show()} MW";
}
