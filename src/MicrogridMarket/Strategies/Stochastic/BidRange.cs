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
        var maxPurchase = plan.Dispatches[0].MaxImport(t) + (MaxAboveFirstScenario(InputRole.Load, t) / efficiency);
        var position = model.Variable(-Math.Min(limit, maxPurchase), limit);
        model.AtMost(position, efficiency * (committedCapacity[t] + MaxAboveFirstScenario(InputRole.Renewable, t)));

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
    private double MaxAboveFirstScenario(InputRole role, int t) =>
        scenarios.Max(each => problem.Total(role, each.RealTime, t)) - problem.Total(role, plan.Scenarios[0], t);
}
