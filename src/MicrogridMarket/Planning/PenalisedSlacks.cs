using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>How far a plan takes the ways out that only their cost keeps it from. With emission as the objective, they need limits.</summary>
/// <param name="LostLoad">MWh of load shed.</param>
/// <param name="LostHeat">MWh of heat shed.</param>
/// <param name="UncoveredImport">See <see cref="TradeFormulation.UncoveredImport"/>; null for no limit.</param>
/// <param name="ViolationPenalty">See <see cref="MicrogridDispatch.ViolationPenalty"/>; null for no limit.</param>
internal sealed record PenalisedSlacks(double LostLoad, double LostHeat, double? UncoveredImport, double? ViolationPenalty)
{
    public static PenalisedSlacks Of(PlanModel model, Solution solution) =>
        new(solution[model.UnservedEnergy], solution[model.UnservedHeat], solution[model.UncoveredImport], solution[model.ViolationPenalty]);

    /// <summary>Keeps a model from taking any of them further.</summary>
    public void Limit(PlanModel model)
    {
        model.Model.AtMost(model.UnservedEnergy, LostLoad);
        model.Model.AtMost(model.UnservedHeat, LostHeat);
        if (UncoveredImport is { } energy && model.Problem.Outlook.Prices is not null)
        {
            model.Model.AtMost(model.UncoveredImport, energy + EmissionLimits.Tolerance(energy));
        }

        if (ViolationPenalty is > 0 and { } cost)
        {
            model.Model.AtMost(model.ViolationPenalty, cost + EmissionLimits.Tolerance(cost));
        }
    }
}
