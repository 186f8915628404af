using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>The two-stage problem on a set of outcomes, or on a part of it.</summary>
/// <param name="problem">The day.</param>
/// <param name="scenarios">All outcomes. They set the range of the day-ahead bid, whichever of them are solved.</param>
/// <param name="riskWeight">The weight of the CVaR.</param>
/// <param name="tail">The share of the outcomes that the CVaR covers.</param>
internal sealed class TwoStageProgramme(PlanningProblem problem, TwoStageScenario[] scenarios, double riskWeight, double tail)
{
    /// <param name="outcomes">Their chances sum to 1.</param>
    /// <param name="imposed">A solution whose first stage must be kept.</param>
    public Result Solve(TwoStageScenario[] outcomes, Result? imposed = null)
    {
        DayAheadStage? dayAhead = null;
        void Extend(PlanModel model)
        {
            dayAhead = problem.Microgrid.Markets == Participation.RealTime ? null : new DayAheadStage(model, outcomes, scenarios);
            if (imposed is not null)
            {
                model.Commit(imposed.Plan.Commitment);
                dayAhead?.Impose([.. imposed.Plan.Plan.DayAheadEnergy]);
            }

            if (riskWeight > 0 && outcomes.Length > 1)
            {
                AddRisk(model);
            }
        }

        return problem.Solve(Array.ConvertAll(outcomes, each => each.RealTime), Extend, maySpill: imposed is not null, read: (model, solution) =>
        {
            var plan = model.Read(solution);
            return new Result(
                dayAhead is null ? plan : plan.With(plan.Plan with { Curves = dayAhead.Curves(solution, plan) }),
                [.. outcomes.Select((_, s) => solution[model.Profit(s)])],
                solution[model.FullRetailRevenue] - solution.Objective);
        });
    }

    /// <summary>CVaR = the most, over thresholds v, of v - E[max(0, v - profit)] / tail (Rockafellar and Uryasev).</summary>
    private void AddRisk(PlanModel plan)
    {
        var (model, rules) = (plan.Model, problem.Setup.Market);
        var flows = problem.Horizon.Map(t => plan.Dispatches.Max(operation => operation.MaxImport(t) + model.UpperBound(operation.Power[t] + operation.Unserved[t]))).Sum();
        var dearest = rules.PriceCap - rules.PriceFloor + rules.ReserveShortagePrice + rules.DeviationPenalty + problem.Microgrid.SheddingCost(rules);
        var mostMoney = 1 + (4 * dearest * problem.Horizon.Hours * (flows + problem.Outlook.ReserveObligation.Sum() + problem.Outlook.LocalTrade.Sum(Math.Abs)))
            + plan.Dispatches.Max(operation => Math.Abs(model.UpperBound(operation.Cost)));
        var threshold = model.Variable(-mostMoney, mostMoney);
        var profits = plan.Scenarios.Select((_, s) => plan.Profit(s)).ToArray();
        var shortfalls = Array.ConvertAll(profits, profit =>
        {
            var shortfall = model.Variable(0, 2 * mostMoney);
            model.AtLeast(shortfall, threshold - profit);
            return shortfall;
        });

        // At a weight of exactly 1, nothing would make the good scenarios' dispatch sensible.
        plan.Penalties += Math.Min(riskWeight, 1 - 1e-5) * (plan.Mean(profits) - threshold + (1 / tail * plan.Mean(shortfalls)));
    }

    /// <param name="Plan">The commitment, the bid, and the mean dispatch.</param>
    /// <param name="Profits">By outcome.</param>
    /// <param name="Value">The objective.</param>
    internal sealed record Result(DayPlan Plan, double[] Profits, double Value);
}
