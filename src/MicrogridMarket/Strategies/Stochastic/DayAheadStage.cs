using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Strategies;

/// <summary>
/// The day-ahead position q, which may depend on the period's day-ahead price alone, and never falls as that rises.
/// The model already trades the physical position e at real-time prices, so q adds
/// q × (day-ahead price - real-time price) - penalty × |e - q| to each outcome's profit.
/// </summary>
internal sealed class DayAheadStage
{
    private readonly PlanningProblem problem;

    // For each period, a position for each distinct wholesale price, in rising order.
    private readonly SortedDictionary<double, Expression>[] positions;
    private readonly LinearModel model;

    public DayAheadStage(PlanModel plan, TwoStageScenario[] outcomes, TwoStageScenario[] scenarios)
    {
        (problem, model) = (plan.Problem, plan.Model);
        var (day, rules) = (problem.Horizon, problem.Setup.Market);
        var range = new BidRange(plan, scenarios);
        positions = day.Map(t => new SortedDictionary<double, Expression>(outcomes.Select(each => PriceIn(each, t)).Distinct().ToDictionary(price => price, _ => range.Position(t))));
        foreach (var (lower, higher) in positions.SelectMany(curve => curve.Values.Zip(curve.Values.Skip(1))))
        {
            model.AtMost(lower, higher);
        }

        // With no penalty, a tick still keeps the bid at the expected dispatch. One that takes part only day-ahead
        // deviates as a last resort, though before it sheds load.
        var reluctance = problem.Microgrid.Markets == Participation.DayAhead ? problem.Microgrid.SheddingCost(rules) / 2 : rules.DeviationPenalty > 0 ? 0 : rules.Tick;
        var deviations = new Expression[outcomes.Length];
        foreach (var (s, outcome) in outcomes.Index())
        {
            var sold = day.Map(t => positions[t][PriceIn(outcome, t)]);
            deviations[s] = day.Hours * Expression.Sum(day.Map(t =>
            {
                var (over, under) = (model.Variable(), model.Variable());
                model.Equal(plan.Dispatches[s].Export[t] - sold[t], over - under);
                return over + under;
            }));
            var spreads = day.Map(t => (outcome.DayAhead[t].WholesalePrice - outcome.RealTime.GridOffers[t].WholesalePrice ?? 0) * sold[t]);
            plan.Costs[s] += (rules.DeviationPenalty * deviations[s]) - (day.Hours * Expression.Sum(spreads));
        }

        plan.Penalties += (reluctance * plan.Mean(deviations)) + range.Overreach;
    }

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

    /// <summary>Each period's curve at local prices; null where the bid for the mean dispatch gives it anyway.</summary>
    public BidCurve?[] Curves(Solution solution, DayPlan plan) => problem.Horizon.Map(t =>
    {
        double[] energy = [.. positions[t].Values.Select(position => solution[position])];
        if (energy is [var only] && Math.Abs(only - plan.Plan.Energy[t]) < 1e-9 && !plan.Plan.Assets.Any(asset => asset.VariesByScenario[t]))
        {
            return null;
        }

        var (offer, expected) = (problem.ForecastOffers[t], plan.ExpectedPrices.Energy[t]);
        double Local(double wholesale, double position) => wholesale - (offer.WholesalePrice ?? 0) + (problem.Outlook.Prices is not null || offer.WholesalePrice is null
            ? expected
            : position < -Block.Tolerance ? offer.ImportPrice : position > Block.Tolerance ? offer.ExportPrice : Math.Clamp(expected, offer.ExportPrice, offer.ImportPrice));
        double[] wholesalePrices = [.. positions[t].Keys];
        double[] prices = [.. wholesalePrices.Zip(energy, Local)];
        for (var k = 1; k < prices.Length; k++)
        {
            (prices[k], energy[k]) = (Math.Max(prices[k], prices[k - 1]), Math.Max(energy[k], energy[k - 1]));
        }

        return new BidCurve(prices, energy, energy[Enumerable.Range(0, energy.Length).MinBy(k => Math.Abs(wholesalePrices[k] - (offer.WholesalePrice ?? 0)))]);
    });

    private static double PriceIn(TwoStageScenario outcome, int t) => outcome.DayAhead[t].WholesalePrice ?? 0;
}
