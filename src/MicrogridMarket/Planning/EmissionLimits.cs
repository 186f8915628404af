using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>Ways to cut a plan's emission. None sheds more load or heat than the cheapest plan does.</summary>
internal static class EmissionLimits
{
    /// <summary>Room for the solver's tolerances, when an optimum becomes a limit.</summary>
    public static double Tolerance(double value) => 1e-9 * (1 + Math.Abs(value));

    public static Solution WithinCap(PlanModel model, Solution cheapest)
    {
        if (model.Formulation.Microgrid.EmissionCap is not { } cap || model.EmissionOf(cheapest) <= cap)
        {
            return cheapest;
        }

        // A study has to go on, so the cap may cost a broken rule or a missed position. The user is told of either.
        (PenalisedSlacks.Of(model, cheapest) with { UncoveredImport = null, ViolationPenalty = null }).Limit(model);
        var least = LeastEmission(model).Objective;
        model.Model.AtMost(model.Emission, cap + Tolerance(cap));
        var capped = model.Minimise(model.Objective) ?? throw new InputException(
            $"Microgrid '{model.Formulation.Microgrid.Name}' has no plan for the day from {model.Formulation.Horizon.Describe(0)}: " +
            $"emission_cap is {cap.Show()} kg, but serving its load emits at least {Math.Round(least, 3).Show()} kg.");
        model.BrokenRule = capped[model.UncoveredImport] - cheapest[model.UncoveredImport] is > 1e-6 and var lack
            ? $"to keep emission_cap, it counts on {Math.Round(lack, 6).Show()} MWh that no one has planned to supply"
            : null;
        return capped;
    }

    /// <summary>The plan with the least emission that takes no more shortcuts than the cheapest; among those, the cheapest.</summary>
    public static Solution Cleanest(PlanModel model, Solution cheapest)
    {
        PenalisedSlacks.Of(model, cheapest).Limit(model);
        return model.BreakTies(model.Emission, LeastEmission(model), model.Objective);
    }

    private static Solution LeastEmission(PlanModel model) => model.Minimise(model.Emission) ?? throw new InvalidOperationException("The solver lost a plan that it had found.");
}
