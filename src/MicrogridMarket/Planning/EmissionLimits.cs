using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>Ways to cut a plan's emission. None sheds more load or heat than the cheapest plan does.</summary>
internal static class EmissionLimits
{
    /// <summary>Room for the solver's tolerances, when an optimum becomes a limit.</summary>
    public static double Slack(double value) => 1e-9 * (1 + Math.Abs(value));

    public static Solution WithinCap(PlanModel model, Solution cheapest)
    {
        if (model.Formulation.Microgrid.EmissionCap is not { } cap || model.EmissionOf(cheapest) <= cap)
        {
            return cheapest;
        }

        var least = Cleanest(model, cheapest).Objective;
        model.Model.AtMost(model.Emission, cap + Slack(cap));
        return model.Minimise(model.Objective) ?? throw new InputException(
            $"Microgrid '{model.Formulation.Microgrid.Name}' has no plan for the day from {model.Formulation.Horizon.Describe(0)}: " +
            $"emission_cap is {cap.Show()} kg, but serving its load emits at least {Math.Round(least, 3).Show()} kg.");
    }

    public static Solution Cleanest(PlanModel model, Solution cheapest) =>
        model.Minimise(SheddingNoMore(model, cheapest)) ?? throw new InvalidOperationException("The solver lost a plan that it had found.");

    /// <summary>Rules out more shedding than a plan has, and returns the emission to minimise.</summary>
    public static Expression SheddingNoMore(PlanModel model, Solution cheapest)
    {
        model.Model.AtMost(model.UnservedEnergy, cheapest[model.UnservedEnergy]);
        model.Model.AtMost(model.UnservedHeat, cheapest[model.UnservedHeat]);
        return model.Emission;
    }
}
