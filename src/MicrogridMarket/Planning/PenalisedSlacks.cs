using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// A plan's penalised slacks: lost load, lost heat, uncovered imports and spill. Only their cost keeps them small, so
/// they need limits when the objective is emission.
/// </summary>
/// <param name="LostLoad">In MWh.</param>
/// <param name="LostHeat">In MWh.</param>
/// <param name="UncoveredImport">See <see cref="TradeFormulation.UncoveredImport"/>. Null sets no limit.</param>
/// <param name="ViolationPenalty">See <see cref="DispatchPenalties.Violations"/>. Null sets no limit.</param>
internal sealed record PenalisedSlacks(
    double LostLoad,
    double LostHeat,
    double? UncoveredImport,
    double? ViolationPenalty
)
{
    /// <summary>See <see cref="DispatchPenalties.Storage"/>.</summary>
    public double StoragePenalty { get; init; }

    public static PenalisedSlacks Of(PlanModel model, Solution solution) =>
        new(
            solution[model.UnservedEnergy],
            solution[model.UnservedHeat],
            solution[model.UncoveredImport],
            solution[model.ViolationPenalty]
        )
        {
            StoragePenalty = solution[model.StoragePenalty],
        };

    /// <summary>Keeps each of a model's slacks at or below these.</summary>
    public void Limit(PlanModel model)
    {
        model.Model.AtMost(model.UnservedEnergy, LostLoad);
        model.Model.AtMost(model.UnservedHeat, LostHeat);
        if (model.Problem.Microgrid.CarriesEnergyOver)
        {
            model.Model.AtMost(model.StoragePenalty, StoragePenalty + EmissionLimits.Tolerance(StoragePenalty));
        }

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
