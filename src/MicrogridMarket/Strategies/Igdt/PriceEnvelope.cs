using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Strategies;

/// <summary>What IGDT's envelope of prices means for a plan.</summary>
internal static class PriceEnvelope
{
    /// <summary>What a plan's profit moves by, for each unit of the price horizon.</summary>
    public static double Exposure(PlanningProblem problem, DayPlan plan)
    {
        var prices = problem.ForecastPrices;
        var day = problem.Horizon;
        return day.Hours
            * day.Map(t =>
                    Math.Abs(prices.Energy[t] * plan.Plan.Energy[t]) + (prices.Reserve[t] * plan.Plan.Reserve[t])
                )
                .Sum();
    }

    /// <summary>A promise cannot rest on supply that nobody has planned, so that counts at the cap.</summary>
    public static double UncoveredCost(PlanModel model, Solution solution)
    {
        var problem = model.Problem;
        var prices = problem.ForecastPrices.Energy;
        var deficits = solution[model.Trades[0].Deficits];
        return problem.Horizon.Hours
            * Weighted.Sum(deficits, prices.Select(price => problem.Setup.Market.PriceCap - price));
    }

    /// <summary>The terms for a plan whose loads and weather are certain.</summary>
    public static RobustTerms TermsIn(PlanningProblem problem, Plan plan, int t, double horizon)
    {
        var forecast = problem.ForecastPrices;
        var offer = problem.ForecastOffers[t];
        var expected = plan.ExpectedPrices.Energy[t];

        // The local price is the grid's with one fee or the other, unless the feeder is full.
        var hasGrid = offer.WholesalePrice is not null;
        var local = new PriceBand(
            hasGrid && expected <= offer.ImportPrice ? Math.Min(expected, offer.ExportPrice) : expected,
            hasGrid && expected >= offer.ExportPrice ? Math.Max(expected, offer.ImportPrice) : expected
        );
        var dayAhead = local.Widened(horizon * Math.Abs(forecast.Energy[t]));
        var spread = problem.Microgrid.Markets == Participation.RealTime ? 0 : problem.RealTimeSpread(t);
        double[] outputs = [.. plan.Assets.Select(asset => asset.Power[t])];
        return new RobustTerms(
            horizon > 0 ? dayAhead : new PriceBand(plan.MarginalValues.Energy[t], plan.MarginalValues.Energy[t]),
            new PriceBand(dayAhead.Low + Math.Min(0, spread), dayAhead.High + Math.Max(0, spread)),
            plan.ExpectedPrices.Reserve[t] + (horizon * forecast.Reserve[t]),
            outputs,
            outputs
        )
        {
            PriceAtFullFeeder = FillsFeeder(problem, plan, t)
                ? expected - (Math.Sign(plan.Energy[t]) * horizon * Math.Abs(forecast.Energy[t]))
                : null,
        };
    }

    private static bool FillsFeeder(PlanningProblem problem, Plan plan, int t)
    {
        var offer = problem.ForecastOffers[t];
        var energy = plan.Energy[t];
        var toGrid = offer.ReservePrice is null
            ? 0
            : Math.Max(0, plan.Reserve[t] - problem.Outlook.ReserveObligation[t]);
        var room = energy < 0 ? offer.ImportLimit + energy : offer.ExportLimit - energy - toGrid;
        return problem.Outlook.Prices is null && Math.Abs(energy) > Block.Tolerance && room <= Block.Tolerance;
    }
}
