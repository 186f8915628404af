using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's trade in one future, on the terms of its <see cref="MarketOutlook"/>.</summary>
internal sealed class TradeFormulation
{
    private readonly Horizon horizon;
    private readonly FeederFormulation[] feeders;

    public TradeFormulation(LinearModel model, PlanningProblem problem, PlanningScenario scenario, MicrogridDispatch operation)
    {
        horizon = problem.Horizon;
        var (outlook, rules, local, surprise) = (problem.Outlook, problem.Setup.Market, problem.LocalPrices(scenario.GridOffers), problem.ForecastError(scenario));
        var (costs, unsupplied) = (new List<Expression>(), new List<Expression>());
        feeders = horizon.Map(t =>
        {
            var (export, shortagePrice) = (operation.Export[t], rules.ReserveShortagePrice);
            if (local is not null)
            {
                // Its neighbours take its anchor, and also what load and weather bring beyond their forecasts. The
                // rest of its position may be out of reach of whole units, and missing it is priced as a shortage.
                var withNeighbours = outlook.LocalTrade[t] + (surprise[t] == 0 ? 0 : model.Variable(Math.Min(0, surprise[t]), Math.Max(0, surprise[t])));
                var (lacking, dumped) = (model.Variable(), model.Variable());
                unsupplied.Add(lacking);
                export += lacking - dumped - withNeighbours;
                shortagePrice = Math.Min(shortagePrice, local.Reserve[t] + outlook.RecommitmentSpread ?? shortagePrice);
                costs.Add(((local.Energy[t] + outlook.RecommitmentSpread ?? rules.PriceCap) * lacking)
                    - ((local.Energy[t] - outlook.RecommitmentSpread ?? rules.PriceFloor) * dumped)
                    - (local.Energy[t] * withNeighbours) - (local.Reserve[t] * outlook.ReserveObligation[t]));
            }

            return FeederFormulation.Add(model, outlook.ShareOf(scenario.GridOffers[t]), export, operation.Reserve[t], outlook.ReserveObligation[t], shortagePrice);
        });
        Cost = horizon.Hours * Expression.Sum(costs.Concat(feeders.Select(feeder => feeder.Cost)));
        UncoveredImport = horizon.Hours * Expression.Sum(unsupplied);
    }

    /// <summary>What it pays, less what it earns.</summary>
    public Expression Cost { get; }

    /// <summary>MWh that it counts on beyond its anchor and its share of the feeder.</summary>
    public Expression UncoveredImport { get; }

    /// <summary>MW of reserve that its duty and the grid take, by period.</summary>
    public Expression[] ReservePlaced => field ??= Array.ConvertAll(feeders, feeder => feeder.ReservePlaced);

    /// <summary>The worth of one more MW at its connection, times this future's weight in the objective.</summary>
    public Prices MarginalPrices(Solution solution) => new(
        horizon.Map(t => solution.RowDuals[feeders[t].EnergyRow] / horizon.Hours),
        horizon.Map(t => solution.RowDuals[feeders[t].ReserveRow] / horizon.Hours));
}
