using MicrogridMarket.Assets;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Keeps a day-ahead position within what the committed assets could give or take in some scenario, and within the
/// connection and its share of the feeder. So a spread between the two markets never makes a plan unbounded.
/// </summary>
internal sealed class BidRange
{
    private readonly PlanModel plan;
    private readonly TwoStageScenario[] scenarios;
    private readonly Expression[] supply;
    private readonly double[][] surprises;

    public BidRange(PlanModel plan, TwoStageScenario[] scenarios)
    {
        (this.plan, this.scenarios, supply) = (plan, scenarios, plan.Dispatches[0].CommittedCapacity());
        surprises = Array.ConvertAll(scenarios, each => plan.Problem.ForecastError(each.RealTime));
    }

    /// <summary>The steering cost of bidding beyond its share of the feeder, which only an anchor out of reach can force.</summary>
    public Expression Overreach { get; private set; }

    /// <summary>Adds a position for a period.</summary>
    public Expression Position(int t)
    {
        var (problem, model) = (plan.Problem, plan.Model);
        var efficiency = problem.Microgrid.Transformer?.Efficiency ?? 1;
        var limit = problem.Microgrid.ConnectionLimit ?? double.PositiveInfinity;
        var position = model.Variable(-Math.Min(limit, plan.Dispatches[0].MaxImport(t) + (MoreThanFirst(InputRole.Load, t) / efficiency)), limit);
        model.AtMost(position, efficiency * (supply[t] + MoreThanFirst(InputRole.Renewable, t)));

        var (share, isAlone) = (problem.Outlook.ShareOf(problem.ForecastOffers[t]), problem.Outlook.Prices is null);
        var beyond = isAlone ? 0 : model.Variable();
        Overreach += problem.Horizon.Hours * problem.Setup.Market.PriceCap * beyond;
        model.AtMost(position - beyond, problem.Outlook.LocalTrade[t] + share.ExportLimit + (isAlone ? 0 : Math.Max(0, surprises.Max(each => each[t]))));
        model.AtLeast(position + beyond, problem.Outlook.LocalTrade[t] - share.ImportLimit + (isAlone ? 0 : Math.Min(0, surprises.Min(each => each[t]))));
        return position;
    }

    /// <summary>How many MW more the loads, or the weather, come to in the highest scenario than in the model's first future.</summary>
    private double MoreThanFirst(InputRole role, int t) => scenarios.Max(each => plan.Problem.Total(role, each.RealTime, t)) - plan.Problem.Total(role, plan.Scenarios[0], t);
}
