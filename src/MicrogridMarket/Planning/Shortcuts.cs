using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>How far a plan takes the ways out that only their cost keeps it from. With emission as the objective, they need limits.</summary>
/// <param name="Energy">MWh of load shed.</param>
/// <param name="Heat">MWh of heat shed.</param>
/// <param name="Unsupplied">See <see cref="Trade.Unsupplied"/>; null for no limit.</param>
/// <param name="LastResorts">See <see cref="Operation.LastResorts"/>; null for no limit.</param>
internal sealed record Shortcuts(double Energy, double Heat, double? Unsupplied, double? LastResorts)
{
    public static Shortcuts Of(PlanModel model, Solution solution) =>
        new(solution[model.UnservedEnergy], solution[model.UnservedHeat], solution[model.Unsupplied], solution[model.LastResorts]);

    /// <summary>Keeps a model from taking any of them further.</summary>
    public void Limit(PlanModel model)
    {
        model.Model.AtMost(model.UnservedEnergy, Energy);
        model.Model.AtMost(model.UnservedHeat, Heat);
        if (Unsupplied is { } energy && model.Problem.Outlook.Prices is not null)
        {
            model.Model.AtMost(model.Unsupplied, energy + EmissionLimits.Slack(energy));
        }

        if (LastResorts is > 0 and { } cost)
        {
            model.Model.AtMost(model.LastResorts, cost + EmissionLimits.Slack(cost));
        }
    }
}
