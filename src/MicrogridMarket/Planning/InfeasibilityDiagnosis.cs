using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>Says why a day has no plan. Load can always be shed, so the cause is output with nowhere to go, or a rule with <see cref="SoftConstraints"/>.</summary>
internal static class InfeasibilityDiagnosis
{
    /// <summary>Finds the first period in which a model that may spill has to.</summary>
    public static InputException Explain(PlanModel model)
    {
        var (microgrid, horizon) = (model.Formulation.Microgrid, model.Formulation.Horizon);

        // Earlier spills weigh more, so that storage puts the conflict off for as long as it can. A rule that alone forces
        // a spill is the cause, so breaking it weighs next to nothing.
        var solution = model.Minimise(Expression.Sum(model.Dispatches.SelectMany(each => horizon.Map(t => 1000 * (2 - ((double)t / horizon.Count)) * each.Spilled[t]).Append(each.SoftConstraints.Total))));
        if (solution is null)
        {
            return Unexplained(microgrid, horizon);
        }

        if (Array.Find(model.Dispatches, each => solution[each.Spilled].Max() > 1e-9) is not { } operation)
        {
            return model.Dispatches.Select(each => each.SoftConstraints.FirstViolation(solution)).FirstOrDefault(each => each is not null) is { } breach
                ? new InputException($"Microgrid '{microgrid.Name}' has no plan for {horizon.Describe(breach.Period)}: {breach.Description}.")
                : Unexplained(microgrid, horizon);
        }

        var t = Array.FindIndex(solution[operation.Spilled], spilled => spilled > 1e-9);
        static string Megawatts(double value) => $"{Math.Round(value, 6).Show()} MW";
        var assets = microgrid.Assets
            .Select((asset, a) => (asset.Name, Power: solution[operation.Assets[a].Power[t]], Cause: model.Formulation.Assets[a].ForcedBy(t)))
            .ToList();
        var sources = assets.Where(asset => asset.Power > 1e-9)
            .Select(asset => $"'{asset.Name}' must give {Megawatts(asset.Power)}{(string.IsNullOrEmpty(asset.Cause) ? "" : $" ({asset.Cause})")}");
        var grid = model.Formulation.Setup.Grid;
        var outlet = grid is null ? "there is no grid"
            : (microgrid.ConnectionLimit ?? double.PositiveInfinity) <= (grid.ExportLimit ?? double.PositiveInfinity)
                ? $"connection_limit is {Megawatts(microgrid.ConnectionLimit ?? 0)}"
                : $"grid.export_limit is {Megawatts(grid.ExportLimit ?? 0)}";
        return new InputException(
            $"Microgrid '{microgrid.Name}' has no plan for {horizon.Describe(t)}{(model.Scenarios.Length > 1 ? " in one of its scenarios" : "")}: {string.Join(" and ", sources)}, but load and storage " +
            $"take {Megawatts(assets.Sum(asset => Math.Max(0, -asset.Power)))} and {outlet}. " +
            $"That leaves {Megawatts(solution[operation.Spilled[t]])} with nowhere to go.");
    }

    public static InputException Unexplained(Microgrid microgrid, Horizon horizon) =>
        new($"Microgrid '{microgrid.Name}' has no plan for the day from {horizon.Describe(0)}: its assets' own limits are in conflict.");
}
