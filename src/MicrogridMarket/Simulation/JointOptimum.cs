using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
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
        var horizon = scenario.Timeline.Whole;
        JointModel Build()
        {
            var joint = new JointModel(scenario, horizon);
            foreach (var microgrid in JointModel.InOrder(scenario))
            {
                var (inputs, outages) = AssetDraws.OfRun(scenario, microgrid, run);
                var dispatch = joint.Add(
                    microgrid,
                    inputs,
                    outages,
                    boundary: new Boundary { Run = run, CutOffs = IslandDraws.CutOffsOfRun(scenario, microgrid, run) }
                );
                if (microgrid.EmissionCap is { } cap)
                {
                    dispatch.CapEmission(cap);
                }
            }

            return joint;
        }

        var (model, solution) = new JointNetwork(scenario).Solve(
            Build,
            GridDraws.RealTimeOffersOfRun(scenario, run),
            NetworkDraws.LoadScalesOfRun(scenario, run),
            scenario.Solver.Limits
        );
        var cost = solution[Expression.Sum(horizon.Map(model.CostIn))];

        // What a store lacks at the end is charged at the last day's mean marginal values, as the accounts would.
        var lastDay = scenario.Timeline.Days[^1];
        foreach (var (i, dispatch) in model.Dispatches.Index())
        {
            var values = EnergyByCarrier.MeanOf(lastDay.Map(t => model.ValuesIn(lastDay.First + t, solution, i)));
            cost -= dispatch.StorageAdjustment(solution, values.Electricity, values.Heat);
        }

        return new JointOptimum(cost, solution.Gap);
    }
}
