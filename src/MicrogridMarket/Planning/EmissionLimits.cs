using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>Ways to cut a plan's emission. None sheds more load or heat than the cheapest plan does.</summary>
internal static class EmissionLimits
{
    private const double SolverTolerance = 1e-9;

    // An uncovered import of fewer MWh than this is rounding.
    private const double NegligibleEnergy = 1e-6;

    /// <summary>The room that the solver needs when an optimum becomes a limit.</summary>
    public static double Tolerance(double value) => SolverTolerance * (1 + Math.Abs(value));

    /// <summary>
    /// The cheapest plan within the microgrid's emission cap, eq. (P7), given the cheapest without it.
    /// </summary>
    /// <exception cref="InputException">The cap cannot be kept.</exception>
    public static Solution WithinCap(PlanModel model, Solution cheapest)
    {
        if (model.Problem.Microgrid.EmissionCap is not { } cap || model.EmissionOf(cheapest) <= cap)
        {
            return cheapest;
        }

        // A study has to go on, so the cap may cost a soft constraint or an uncovered import. The user is told of
        // either.
        var slacks = PenalisedSlacks.Of(model, cheapest) with { UncoveredImport = null, ViolationPenalty = null };
        slacks.Limit(model);
        var leastEmission = LeastEmission(model).Objective;
        model.Model.AtMost(model.Emission, cap + Tolerance(cap));
        var capped = model.Minimise(model.Objective)
            ?? throw InfeasibilityDiagnosis.ForDay(
                model.Problem,
                $"emission_cap is {cap.Show()} kg, but serving its load "
                    + $"emits at least {Math.Round(leastEmission, 3).Show()} kg"
            );
        var uncovered = capped[model.UncoveredImport] - cheapest[model.UncoveredImport];
        model.BrokenRule =
            uncovered > NegligibleEnergy
                ? $"to keep emission_cap, it counts on {Math.Round(uncovered, 6).Show()} "
                    + "MWh that no one has planned to supply"
                : null;
        return capped;
    }

    /// <summary>
    /// The plan with the least emission that uses no more slack than the cheapest. Among those, it is the cheapest.
    /// </summary>
    public static Solution Cleanest(PlanModel model, Solution cheapest)
    {
        PenalisedSlacks.Of(model, cheapest).Limit(model);
        return model.BreakTies(model.Emission, LeastEmission(model), model.Objective);
    }

    private static Solution LeastEmission(PlanModel model) =>
        model.Minimise(model.Emission)
        ?? throw new InvalidOperationException("The solver lost a plan that it had found.");
}
