using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Simulation;

/// <summary>
/// The least system cost of a run: all microgrids planned as one, over the whole study, knowing the run in advance.
/// </summary>
/// <param name="Cost">The system cost.</param>
/// <param name="Gap">Its proven relative distance from the true least.</param>
internal sealed record JointOptimum(double Cost, double Gap)
{
    public static JointOptimum Find(Scenario scenario, int run)
    {
        var model = new LinearModel();
        var horizon = scenario.Timeline.Whole;
        var rules = scenario.Market;
        var dispatches = new List<MicrogridDispatch>();
        foreach (var microgrid in scenario.Microgrids.OrderBy(microgrid => microgrid.Name, StringComparer.Ordinal))
        {
            var (inputs, outages) = AssetDraws.OfRun(scenario, microgrid, run);
            var formulation = new MicrogridFormulation(model, scenario, microgrid, horizon, earlier: null, outages);
            dispatches.Add(formulation.AddDispatch(inputs, allowViolations: true));
            if (microgrid.EmissionCap is { } cap)
            {
                dispatches[^1].CapEmission(cap);
            }
        }

        var offers = GridDraws.RealTimeOffersOfRun(scenario, run);
        var feeders = horizon.Map(t =>
            FeederFormulation.Add(
                model,
                offers[t],
                Expression.Sum(dispatches.Select(dispatch => dispatch.Export[t])),
                Expression.Sum(dispatches.Select(dispatch => dispatch.Reserve[t])),
                rules.ReserveRequirement[t],
                rules.ReserveShortagePrice
            )
        );
        var cost = Expression.Sum(
            dispatches.Select(dispatch => dispatch.Cost).Concat(feeders.Select(feeder => horizon.Hours * feeder.Cost))
        );

        // It spills where the auction would: when the price would otherwise fall below the floor. That penalty is no
        // cost.
        var spillPrice = Math.Max(0, -rules.PriceFloor) + rules.Tick;
        var spillPenalty =
            horizon.Hours * spillPrice * Expression.Sum(dispatches.SelectMany(dispatch => dispatch.Spilled));
        var objective =
            cost
            + spillPenalty
            + Expression.Sum(dispatches.Select(dispatch => dispatch.SoftConstraintPenalty + dispatch.StoragePenalty));

        // What a store lacks at the end is charged at the last day's mean marginal values, as the accounts would.
        double StorageAdjustment(Solution solution)
        {
            var lastDay = scenario.Timeline.Days[^1];
            double MeanDual(Func<int, int> row) =>
                lastDay.Map(t => solution.RowDuals[row(lastDay.First + t)]).Average() / horizon.Hours;
            var price = MeanDual(t => feeders[t].EnergyRow);
            return dispatches.Sum(dispatch =>
                dispatch.StorageAdjustment(solution, price, dispatch.Heat is { } heat ? MeanDual(t => heat.Rows[t]) : 0)
            );
        }

        using var optimiser = new Optimiser(model);
        return optimiser.Minimise(objective, scenario.Solver.Limits) is { } solution
            ? new JointOptimum(solution[cost] - StorageAdjustment(solution), solution.Gap)
            : throw new InputException(
                "The microgrids have no joint plan: an emission_cap, or an asset's own limits, cannot be kept."
            );
    }
}
