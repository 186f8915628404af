using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's trade in one planning scenario, on the terms of its <see cref="MarketOutlook"/>.</summary>
internal sealed class TradeFormulation
{
    private readonly Horizon horizon;
    private readonly FeederFormulation[] feeders;

    public TradeFormulation(
        LinearModel model,
        PlanningProblem problem,
        PlanningScenario scenario,
        MicrogridDispatch dispatch
    )
    {
        horizon = problem.Horizon;
        feeders = new FeederFormulation[horizon.Count];
        var outlook = scenario.Outlook ?? problem.Outlook;
        var rules = problem.Setup.Market;
        var spread = outlook.RecommitmentSpread;

        // A rehearsed market has taken the scenario's errors already, and takes any reserve at its price.
        var isRehearsed = scenario.Outlook is not null;
        var localPrices = isRehearsed ? outlook.Prices : problem.LocalPrices(scenario.GridOffers);
        var forecastError = isRehearsed ? new double[horizon.Count] : problem.ForecastError(scenario);
        var reserveSpread = isRehearsed ? 0 : spread;
        var localCosts = new List<Expression>();
        var uncovered = new List<Expression>();
        for (var t = 0; t < horizon.Count; t++)
        {
            var toGrid = dispatch.Export[t];
            var shortagePrice = rules.ReserveShortagePrice;
            if (localPrices is not null)
            {
                // Eq. (P11): its neighbours take the indicative trade, and also any error in its load and weather
                // forecasts.
                var covered = scenario.IsDayAheadBid ? outlook.CoveredShortfall?[t] : null;
                var error = Math.Max(forecastError[t], -covered ?? double.NegativeInfinity);
                var toNeighbours =
                    outlook.LocalTrade[t] + (error == 0 ? 0 : model.Variable(Math.Min(0, error), Math.Max(0, error)));

                // An integer commitment may not reach that position exactly. Missing it is priced at the cap or the
                // floor.
                var deficit = model.Variable();
                var surplus = model.Variable();
                var energyPrice = localPrices.Energy[t];
                var reservePrice = localPrices.Reserve[t];
                var imbalanceCost =
                    ((energyPrice + spread ?? rules.PriceCap) * deficit)
                    - ((energyPrice - spread ?? rules.PriceFloor) * surplus);
                toGrid += deficit - surplus - toNeighbours;
                var spreadCost = outlook.Buses.Length > 0 ? outlook.Buses[t].Limit(model, toGrid) : 0;
                localCosts.Add(
                    imbalanceCost
                        - (energyPrice * toNeighbours)
                        - (reservePrice * outlook.ReserveObligation[t])
                        + spreadCost
                );
                uncovered.Add(deficit);
                shortagePrice = Math.Min(shortagePrice, reservePrice + reserveSpread ?? shortagePrice);
            }

            feeders[t] = FeederFormulation.Add(
                model,
                outlook.ShareOf(scenario.GridOffers[t]),
                toGrid,
                dispatch.Reserve[t],
                outlook.ReserveObligation[t],
                shortagePrice
            );
        }

        Cost = horizon.Hours * Expression.Sum(localCosts.Concat(feeders.Select(feeder => feeder.Cost)));
        PeriodCosts = horizon.Map(t => horizon.Hours * (localCosts.ElementAtOrDefault(t) + feeders[t].Cost));
        Deficits = horizon.Map(uncovered.ElementAtOrDefault);
        UncoveredImport = horizon.Hours * Expression.Sum(uncovered);
    }

    /// <summary>What it pays, less what it earns.</summary>
    public Expression Cost { get; }

    /// <summary>The same by period.</summary>
    public Expression[] PeriodCosts { get; }

    /// <summary>The MW of <see cref="UncoveredImport"/>, by period.</summary>
    public Expression[] Deficits { get; }

    /// <summary>
    /// MWh that it counts on beyond its local trade and its share of the feeder. No one has planned to supply them.
    /// </summary>
    public Expression UncoveredImport { get; }

    /// <summary>MW × hours of its reserve obligation that it does not hold.</summary>
    public Expression ReserveShortfall => horizon.Hours * Expression.Sum(feeders.Select(feeder => feeder.Shortfall));

    /// <summary>The MW of it in one period.</summary>
    public Expression ShortfallIn(int t) => feeders[t].Shortfall;

    /// <summary>MW of reserve that its obligation and the grid take, by period.</summary>
    public Expression[] ReservePlaced => field ??= Array.ConvertAll(feeders, feeder => feeder.ReservePlaced);

    /// <summary>
    /// The marginal value of energy and reserve at its connection, times this scenario's probability.
    /// </summary>
    public Prices MarginalPrices(Solution solution) =>
        new(
            horizon.Map(t => solution.RowDuals[feeders[t].EnergyRow] / horizon.Hours),
            horizon.Map(t => solution.RowDuals[feeders[t].ReserveRow] / horizon.Hours)
        );
}
