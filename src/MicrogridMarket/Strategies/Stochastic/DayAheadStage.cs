using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Strategies;

/// <summary>
/// The first stage's day-ahead position xDA. It may depend on the period's day-ahead price alone, and never falls as
/// that rises. The model already trades the physical position x at real-time prices, so xDA adds xDA × (day-ahead price
/// − real-time price) − penalty × |x − xDA| to each scenario's profit: eq. (T1).
/// </summary>
internal sealed class DayAheadStage
{
    private readonly PlanningProblem problem;
    private readonly LinearModel model;

    // For each period, a position for each distinct wholesale price, in rising order.
    private readonly SortedDictionary<double, Expression>[] positions;

    /// <param name="plan">The model, which holds the second stage.</param>
    /// <param name="modelled">The scenarios in that model.</param>
    /// <param name="all">All scenarios, which set the range of the position.</param>
    public DayAheadStage(PlanModel plan, TwoStageScenario[] modelled, TwoStageScenario[] all)
    {
        problem = plan.Problem;
        model = plan.Model;
        var day = problem.Horizon;
        var range = new BidRange(plan, all);
        positions = day.Map(t =>
        {
            var distinctPrices = modelled.Select(scenario => DayAheadPrice(scenario, t)).Distinct();
            return new SortedDictionary<double, Expression>(
                distinctPrices.ToDictionary(price => price, _ => range.AddPosition(t))
            );
        });

        // Eq. (T2): the bid curve never falls.
        foreach (var (lower, higher) in positions.SelectMany(curve => curve.Values.Zip(curve.Values.Skip(1))))
        {
            model.AtMost(lower, higher);
        }

        Settle(plan, modelled, (s, t) => positions[t][DayAheadPrice(modelled[s], t)]);
        plan.Penalties += range.Penalty;
    }

    /// <summary>Adds eq. (T1) to a model, given the day-ahead position by scenario and period.</summary>
    public static void Settle(PlanModel plan, TwoStageScenario[] scenarios, Func<int, int, Expression> position)
    {
        var day = plan.Problem.Horizon;
        var deviations = new Expression[scenarios.Length];
        foreach (var (s, scenario) in scenarios.Index())
        {
            var sold = day.Map(t => position(s, t));
            deviations[s] =
                day.Hours
                * Expression.Sum(day.Map(t => plan.Model.AbsoluteValueOf(plan.Dispatches[s].Export[t] - sold[t])));
            var arbitrage = day.Hours * Expression.Sum(day.Map(t => scenario.Spreads[t] * sold[t]));
            plan.Costs[s] += (plan.Problem.Setup.Market.DeviationPenalty * deviations[s]) - arbitrage;
        }

        plan.Penalties += UnpaidDeviationPenalty(plan.Problem) * plan.Mean(deviations);
    }

    public DayAheadBid Read(Solution solution) =>
        new(Array.ConvertAll(positions, curve => curve.Select(point => (point.Key, solution[point.Value])).ToArray()));

    /// <summary>Fixes each period's position, whatever its price.</summary>
    public void Impose(double[] energy)
    {
        foreach (var (curve, amount) in positions.Zip(energy))
        {
            foreach (var position in curve.Values)
            {
                model.Equal(position, amount);
            }
        }
    }

    /// <summary>
    /// Each period's curve at local prices. It is null where the bid for the mean dispatch gives it anyway.
    /// </summary>
    public BidCurve?[] Curves(Solution solution, DayPlan plan) => problem.Horizon.Map(t => CurveIn(t, solution, plan));

    private static double DayAheadPrice(TwoStageScenario scenario, int t) => scenario.DayAhead[t].WholesalePrice ?? 0;

    /// <summary>
    /// A microgrid that takes part only day-ahead deviates as a last resort, though before it sheds load. Otherwise,
    /// where the market has no penalty, a tick still keeps the bid at the expected dispatch.
    /// </summary>
    private static double UnpaidDeviationPenalty(PlanningProblem problem)
    {
        var rules = problem.Setup.Market;
        return problem.Microgrid.Markets == Participation.DayAhead ? problem.Microgrid.LowestSheddingCost(rules) / 2
            : rules.DeviationPenalty > 0 ? 0
            : rules.Tick;
    }

    private BidCurve? CurveIn(int t, Solution solution, DayPlan plan)
    {
        double[] energy = [.. positions[t].Values.Select(position => solution[position])];
        var equalsDispatch = energy is [var only] && Math.Abs(only - plan.Plan.Energy[t]) < Block.Tolerance;
        if (equalsDispatch && !plan.Plan.Assets.Any(asset => asset.VariesByScenario[t]))
        {
            return null;
        }

        var forecast = problem.ForecastOffers[t].WholesalePrice ?? 0;
        double[] wholesale = [.. positions[t].Keys];
        double[] prices =
        [
            .. wholesale.Zip(energy, (price, position) => price - forecast + LocalPriceAtForecast(t, position, plan)),
        ];
        for (var k = 1; k < prices.Length; k++)
        {
            prices[k] = Math.Max(prices[k], prices[k - 1]);
            energy[k] = Math.Max(energy[k], energy[k - 1]);
        }

        var nearestForecast = Enumerable.Range(0, energy.Length).MinBy(k => Math.Abs(wholesale[k] - forecast));
        return new BidCurve(prices, energy, energy[nearestForecast]);
    }

    /// <summary>
    /// It is the indicative price. With no pre-dispatch, the grid's fees make it depend on the side of the position.
    /// </summary>
    private double LocalPriceAtForecast(int t, double position, DayPlan plan)
    {
        var offer = problem.ForecastOffers[t];
        var expected = plan.ExpectedPrices.Energy[t];
        if (problem.Outlook.Prices is not null || offer.WholesalePrice is null)
        {
            return expected;
        }

        return position < -Block.Tolerance ? offer.ImportPrice
            : position > Block.Tolerance ? offer.ExportPrice
            : Math.Clamp(expected, offer.ExportPrice, offer.ImportPrice);
    }
}
