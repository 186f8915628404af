using MicrogridMarket.Markets;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>A planning scenario at real-time prices, with the day-ahead offers that came before it.</summary>
internal sealed record TwoStageScenario(PlanningScenario RealTime, GridOffer[] DayAhead)
{
    /// <summary>The index of the sample that it comes from.</summary>
    public int Sample { get; init; }

    /// <summary>
    /// Whether energy or reserve that it owes its neighbours counts in full, however unlikely the scenario.
    /// </summary>
    public bool MustKeepOutlook { get; init; }

    /// <summary>The day-ahead price less the real-time one, by period.</summary>
    public double[] Spreads { get; init; } =
    [.. DayAhead.Zip(RealTime.GridOffers, (forward, spot) => forward.WholesalePrice - spot.WholesalePrice ?? 0)];

    /// <summary>The same scenario as the only one.</summary>
    public TwoStageScenario AsCertain() => this with { RealTime = RealTime with { Probability = 1 } };

    /// <summary>What a plan would earn if its dispatch stayed as it is, but for a constant: eq. (T5).</summary>
    public double ProfitWithoutRecourse(PlanningProblem problem, Plan plan)
    {
        var errors = problem.ForecastError(RealTime);
        var load = problem.LoadIn(RealTime);
        var profit = 0.0;
        foreach (var (t, offer) in RealTime.GridOffers.Index())
        {
            var priceError = offer.WholesalePrice - problem.ForecastOffers[t].WholesalePrice ?? 0;
            var sold = plan.Energy[t] + errors[t];
            var forward = plan.DayAheadEnergyIn(t);
            profit += (plan.MarginalValues.Energy[t] + priceError) * sold;
            profit += (Spreads[t] * forward) - (problem.Setup.Market.DeviationPenalty * Math.Abs(sold - forward));
            profit += (offer.ReservePrice ?? 0) * plan.Reserve[t];
            profit += problem.Microgrid.RetailPrice[problem.Horizon.First + t] * load[t];
        }

        return problem.Horizon.Hours * profit;
    }
}
