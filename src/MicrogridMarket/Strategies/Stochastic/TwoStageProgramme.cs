using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Strategies;

/// <summary>The two-stage stochastic programme on a set of scenarios, or on a part of it.</summary>
/// <param name="problem">The day.</param>
/// <param name="all">All scenarios. They set the range of the day-ahead bid, whichever of them are solved.</param>
/// <param name="cvarWeight">The weight of the CVaR in the objective.</param>
/// <param name="tail">The share of the outcomes that the CVaR covers.</param>
internal sealed class TwoStageProgramme(PlanningProblem problem, TwoStageScenario[] all, double cvarWeight, double tail)
{
    // At a weight of exactly 1, nothing would make the good scenarios' dispatch sensible.
    private const double MaxCvarWeight = 1 - 1e-5;

    /// <param name="scenarios">Their probabilities sum to 1.</param>
    /// <param name="imposed">A solution whose first stage must be kept.</param>
    public Result Solve(TwoStageScenario[] scenarios, Result? imposed = null)
    {
        DayAheadStage? dayAhead = null;
        void AddFirstStage(PlanModel model)
        {
            dayAhead =
                problem.Microgrid.Markets == Participation.RealTime ? null : new DayAheadStage(model, scenarios, all);
            if (imposed is not null)
            {
                model.Commit(imposed.Plan.Commitment);
                dayAhead?.Impose([.. imposed.Plan.Plan.DayAheadEnergy]);
            }

            foreach (var (s, _) in scenarios.Index().Where(each => each.Item.MustKeepOutlook))
            {
                var rules = problem.Setup.Market;
                model.Penalties +=
                    (rules.PriceCap * model.Trades[s].UncoveredImport)
                    + (rules.ReserveShortagePrice * model.Trades[s].ReserveShortfall);
            }

            if (cvarWeight > 0 && scenarios.Length > 1)
            {
                AddCvar(model);
            }
        }

        Result Read(PlanModel model, Solution solution)
        {
            var plan = model.Read(solution);
            return new Result(
                dayAhead is null ? plan : plan.With(plan.Plan with { Curves = dayAhead.Curves(solution, plan) }),
                [.. scenarios.Select((_, s) => solution[model.Profit(s)])],
                solution[model.FullRetailRevenue] - solution.Objective,
                dayAhead?.Read(solution)
            );
        }

        return problem.Solve(
            Array.ConvertAll(scenarios, each => each.RealTime),
            AddFirstStage,
            Read,
            allowViolations: imposed is not null
        );
    }

    /// <summary>
    /// Eq. (T3): CVaR = max over ζ of ζ − E[max(0, ζ − profit)] ÷ tail, after Rockafellar and Uryasev.
    /// </summary>
    private void AddCvar(PlanModel plan)
    {
        var model = plan.Model;
        var bound = plan.ProfitBound();
        var valueAtRisk = model.Variable(-bound, bound);
        var profits = plan.Scenarios.Select((_, s) => plan.Profit(s)).ToArray();
        var shortfalls = Array.ConvertAll(profits, profit =>
        {
            var shortfall = model.Variable(0, 2 * bound);
            model.AtLeast(shortfall, valueAtRisk - profit);
            return shortfall;
        });

        // The objective already holds the mean profit, so this adds the weight × (mean − CVaR) to its cost.
        var meanLessCvar = plan.Mean(profits) - valueAtRisk + (1 / tail * plan.Mean(shortfalls));
        plan.Penalties += Math.Min(cvarWeight, MaxCvarWeight) * meanLessCvar;
    }

    /// <param name="Plan">The commitment, the bid, and the mean dispatch.</param>
    /// <param name="Profits">By scenario.</param>
    /// <param name="Objective">The weighted sum of the mean profit and its CVaR.</param>
    /// <param name="Bid">It is null if the microgrid stays out of the day-ahead market.</param>
    internal sealed record Result(DayPlan Plan, double[] Profits, double Objective, DayAheadBid? Bid);
}
