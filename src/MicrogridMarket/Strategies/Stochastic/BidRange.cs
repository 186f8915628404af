using MicrogridMarket.Assets;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Keeps a day-ahead position within what the committed assets could give or take in some scenario, and within the
/// connection and its share of the feeder. So a spread between the two markets never makes a plan unbounded.
/// </summary>
internal sealed class BidRange(PlanModel plan, TwoStageScenario[] scenarios)
{
    private readonly PlanningProblem problem = plan.Problem;
    private readonly Expression[] committedCapacity = plan.Dispatches[0].CommittedCapacity();
    private readonly double[] furtherLoad = MaxAboveFirstScenario(InputRole.Load, plan, scenarios);
    private readonly double[] furtherWeather = MaxAboveFirstScenario(InputRole.Renewable, plan, scenarios);
    private readonly double[][] forecastErrors = Array.ConvertAll(scenarios, each =>
        plan.Problem.ForecastError(each.RealTime)
    );

    /// <summary>
    /// The penalty on bidding beyond its share of the feeder. Only a local trade that is out of reach can force that.
    /// </summary>
    public Expression Penalty { get; private set; }

    /// <summary>Adds a day-ahead position for a period, in net MW sold.</summary>
    public Expression AddPosition(int t)
    {
        var model = plan.Model;
        var efficiency = problem.Microgrid.Transformer?.Efficiency ?? 1;
        var limit = problem.Microgrid.ConnectionLimit ?? double.PositiveInfinity;
        var maxPurchase = plan.Dispatches[0].MaxImport(t) + (furtherLoad[t] / efficiency);
        var position = model.Variable(-Math.Min(limit, maxPurchase), limit);
        model.AtMost(position, efficiency * (committedCapacity[t] + furtherWeather[t]));

        // After pre-dispatch, its neighbours also take its forecast errors.
        var outlook = problem.Outlook;
        var isAlone = outlook.Prices is null;

        var maxError = isAlone ? 0 : Math.Max(0, forecastErrors.Max(errors => errors[t]));
        var minError = isAlone ? 0 : Math.Min(0, forecastErrors.Min(errors => errors[t]));
        var excess = isAlone ? 0 : model.Variable();
        Penalty += problem.Horizon.Hours * problem.Setup.Market.PriceCap * excess;
        var (least, most) = outlook.GridTradeRange(problem.ForecastOffers[t], t);
        model.AtMost(position - excess, outlook.LocalTrade[t] + most + maxError);
        model.AtLeast(position + excess, outlook.LocalTrade[t] + least + minError);
        return position;
    }

    /// <summary>
    /// How many MW more the loads, or the weather, come to in the highest scenario than in the model's first.
    /// </summary>
    private static double[] MaxAboveFirstScenario(InputRole role, PlanModel plan, TwoStageScenario[] scenarios)
    {
        var problem = plan.Problem;
        double[] TotalIn(PlanningScenario scenario) =>
            problem.Microgrid.TotalInput(role, scenario.Inputs, problem.Horizon);
        var totals = Array.ConvertAll(scenarios, each => TotalIn(each.RealTime));
        var first = TotalIn(plan.Scenarios[0]);
        return problem.Horizon.Map(t => totals.Max(total => total[t]) - first[t]);
    }
}
