using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// A microgrid's states of charge over the whole study, from one linear relaxation at the forecasts: eq. (S6). Each
/// look-ahead aims at them, so that a store can prepare for a lull or a price that lies many days ahead.
/// </summary>
internal sealed class StorageGuide
{
    // Of equally cheap plans, the one with the fuller stores is taken. This is the reward per MWh and hour.
    private const double HoldingReward = 1e-6;

    private readonly MarketSetup setup;
    private readonly LinearModel model = new();

    // By asset, and then by period.
    private readonly double[][] statesOfCharge;

    public StorageGuide(MarketSetup setup, Microgrid microgrid, StudyOutlook? outlook)
    {
        this.setup = setup;
        var horizon = setup.Timeline.Whole;
        var rules = setup.Market;
        var problem = new PlanningProblem(setup, microgrid, horizon, earlier: null, MarketOutlook.Alone(horizon.Count));
        var dispatch = problem.Formulate(model).AddDispatch(problem.Forecast.Inputs, allowViolations: true);
        var neighbours = outlook is { Total.Supply.Length: > 0 } ? outlook : null;
        var terms = problem.Outlook with { FeederShare = neighbours?.Share ?? 1 };
        var prices = StudySurvey.Prices(rules);
        Expression TradeCost(int t)
        {
            var (supply, cost) = neighbours is null ? default : AddNeighbours(neighbours, prices, t);
            var offer = terms.ShareOf(problem.ForecastOffers[t]);
            return cost
                + FeederFormulation
                    .Add(
                        model,
                        offer,
                        dispatch.Export[t] + supply,
                        dispatch.Reserve[t],
                        requirement: 0,
                        shortagePrice: 0
                    )
                    .Cost;
        }

        var stored = Expression.Sum(dispatch.StatesOfCharge.SelectMany(levels => levels));
        var emissionPenalty = microgrid.EmissionCap is { } cap ? dispatch.CapEmission(cap, isSoft: true) : 0;
        var trade = Expression.Sum(horizon.Map(TradeCost));
        using var optimiser = new Optimiser(model);
        var solution = optimiser.Relax(
            dispatch.CostsAndPenalties + emissionPenalty + (horizon.Hours * (trade - (HoldingReward * stored)))
        ) ?? throw InfeasibilityDiagnosis.Unexplained(problem);
        statesOfCharge = [.. dispatch.StatesOfCharge.Select(levels => solution[levels])];
    }

    /// <summary>By asset, in MWh. It is 0 for an asset that is no store with <c>cycle: study</c>.</summary>
    public double[] StatesOfChargeAfter(int period) =>
        Array.ConvertAll(statesOfCharge, levels => levels.ElementAtOrDefault(period));

    /// <summary>
    /// Eq. (S6). If all stores act alike, its own have their share of the whole system's supply curve to work with. Its
    /// own plant is in the model already, so the neighbours offer only the rest of that share.
    /// </summary>
    /// <returns>The MW that they supply in a period, and their cost per hour.</returns>
    private (Expression Supply, Expression Cost) AddNeighbours(StudyOutlook outlook, double[] prices, int t)
    {
        double SupplyAt(int k) => (outlook.Share * outlook.Total.Supply[k][t]) - outlook.OwnSupply[k][t];

        var clearing = ClearingIndex(outlook, prices, t);
        var deficit = model.Variable();
        var surplus = model.Variable();
        var supply = SupplyAt(clearing) + deficit - surplus;
        var cost = (setup.Market.PriceCap * deficit) - (setup.Market.PriceFloor * surplus);
        for (var k = 1; k < prices.Length; k++)
        {
            var size = SupplyAt(k) - SupplyAt(k - 1);
            if (size > Block.Tolerance)
            {
                // A step below the clearing price is supplied already, and can only be given back.
                var step = k > clearing ? model.Variable(0, size) : model.Variable(-size, 0);
                supply += step;
                cost += (prices[k - 1] + prices[k]) / 2 * step;
            }
        }

        return (supply, cost);
    }

    /// <summary>
    /// The lowest of the prices at which the grid and all microgrids have no shortage without their stores.
    /// </summary>
    private int ClearingIndex(StudyOutlook outlook, double[] prices, int t)
    {
        var grid = setup.ForecastOffer(t);
        double Import(double price) =>
            price >= grid.ImportPrice ? grid.ImportLimit
            : price < grid.ExportPrice ? -grid.ExportLimit
            : 0;
        return Enumerable
            .Range(0, prices.Length)
            .FirstOrDefault(k => outlook.Total.Supply[k][t] + Import(prices[k]) >= 0, prices.Length - 1);
    }
}
