using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Planning;

/// <summary>Reads a day's plan, its totals and its marginal values from a solution of its programme.</summary>
internal sealed class PlanReader(PlanModel model, Solution solution)
{
    private readonly PlanningProblem problem = model.Problem;
    private readonly Horizon horizon = model.Problem.Horizon;
    private readonly MicrogridDispatch[] dispatches = model.Dispatches;

    public DayPlan Read()
    {
        var energy = MeanOf(dispatch => dispatch.Export);
        var reserve = MeanOf(dispatch => dispatch.Reserve);
        var unserved = MeanOf(dispatch => dispatch.Unserved);
        var expectedPrices = ExpectedPrices(energy, reserve);
        var values = MarginalValues(expectedPrices);
        var curves = horizon.Map(_ => problem.Microgrid.Markets == Participation.RealTime ? BidCurve.Nothing : null);
        var heatValues = dispatches[0].Heat is null
            ? []
            : horizon.Map(t => MeanDual(dispatch => dispatch.Heat!.Rows[t]));
        var totals = Totals(unserved);
        var rent = problem.IsSchedule
            ? 0
            : Weighted.Sum(dispatches.Select((_, s) => RentIn(s, expectedPrices)), model.Probabilities);
        totals = totals with
        {
            Profit = totals.Profit - rent + StorageAdjustment(expectedPrices, heatValues),
            Rent = rent,
        };
        var plan = new Plan(AssetPlans(), energy, reserve, unserved, values, curves, [totals])
        {
            BusValues = BusValues(values, energy),
            HeatValues = heatValues,
            ExpectedPrices = expectedPrices,
            Robust = new RobustTerms?[horizon.Count],
            SpareImport = horizon.Map(t => SpareImport(t, energy[t])),
        };
        return new DayPlan(plan, model.CommitmentOf(solution));
    }

    /// <summary>
    /// Eq. (P12): what a scenario's trade earns on the outlook's terms, less what it earns at local prices.
    /// </summary>
    private double RentIn(int scenario, Prices expected)
    {
        var probability = model.Probabilities[scenario];
        if (probability == 0)
        {
            return 0;
        }

        var trade = model.Trades[scenario];
        var position = new Position(solution[dispatches[scenario].Export], solution[dispatches[scenario].Reserve]);
        var local = probability == 1 ? expected : null;
        var revenue = (problem.LocalPrices(model.Scenarios[scenario].GridOffers) ?? local) is { } prices
            ? position.ValueAt(prices, horizon.Hours)
            : position.ValueAt(trade.MarginalPrices(solution), horizon.Hours) / probability;
        return -solution[trade.Cost] - revenue;
    }

    /// <summary>What the stores lack at the study's end is charged at that day's mean prices.</summary>
    private double StorageAdjustment(Prices prices, double[] heatValues)
    {
        var heatValue = heatValues.DefaultIfEmpty().Average();
        var byScenario = dispatches.Select(dispatch =>
            dispatch.StorageAdjustment(solution, prices.Energy.Average(), heatValue)
        );
        return horizon.End == horizon.Timeline.Count ? Weighted.Sum(byScenario, model.Probabilities) : 0;
    }

    private double SpareImport(int t, double export)
    {
        var toGrid = export - problem.Outlook.LocalTrade[t];
        var least = problem.Outlook.GridTradeRange(problem.ForecastOffers[t], t).Least;
        var onFeeder = (problem.Outlook.Buses.Length > 0 ? toGrid : Math.Min(0, toGrid)) - least;
        return Math.Min(onFeeder, problem.Microgrid.ConnectionLimit + export ?? double.PositiveInfinity);
    }

    private AssetPlan[] AssetPlans()
    {
        var byScenario = Array.ConvertAll(dispatches, dispatch => dispatch.ReadAssets(solution));
        AssetPlan MeanFor(int asset) =>
            AssetPlan.MeanOf(Array.ConvertAll(byScenario, plans => plans[asset]), model.Probabilities, (s, t) =>
                model.Scenarios[s].Outages?[asset][t] == true
            );
        return [.. Enumerable.Range(0, problem.Microgrid.Assets.Count).Select(MeanFor)];
    }

    private PlanTotals Totals(double[] unserved)
    {
        var fullRetailRevenue = solution[model.FullRetailRevenue];
        var retailRevenue = solution[model.Mean(dispatch => dispatch.Costs.RetailRevenue)];
        var violations = dispatches.Select(dispatch => dispatch.SoftConstraints.FirstViolation(solution)?.Description);
        var undelivered = new OrderedDictionary<string, double>();
        foreach (var (a, asset) in problem.Microgrid.Assets.Index())
        {
            if (asset.Input is null && dispatches[0].OwnDispatch[a].LostLoad is not null)
            {
                undelivered[asset.Name] = horizon.Hours * MeanOf(dispatch => dispatch.OwnDispatch[a].LostLoad!).Sum();
            }
        }

        return new PlanTotals(
            Profit: fullRetailRevenue - solution[model.Mean(model.Costs)],
            RetailRevenue: retailRevenue,
            OwnCost: solution[model.Mean(dispatch => dispatch.Costs.Total)],
            Emission: model.EmissionOf(solution),
            Gap: solution.Gap
        )
        {
            StoragePenalty = solution[model.StoragePenalty],
            PeakImport = solution[model.Mean(dispatch => dispatch.Peak?.Peaks[0] ?? 0)],
            BrokenRule = violations.OfType<string>().FirstOrDefault() ?? model.BrokenRule,
            LostShiftedEnergy =
                solution[model.UnservedEnergy] - (horizon.Hours * unserved.Sum()) - undelivered.Values.Sum(),
            Undelivered = undelivered,
            ForgoneRetailRevenue = fullRetailRevenue - retailRevenue,
            EstimationCosts = EstimationCosts(),
        };
    }

    private OrderedDictionary<string, double> EstimationCosts()
    {
        var means = new OrderedDictionary<string, double>();
        foreach (var (dispatch, probability) in dispatches.Zip(model.Probabilities))
        {
            foreach (var (name, cost) in dispatch.Penalties.EstimationCosts)
            {
                means[name] = means.GetValueOrDefault(name) + (probability * solution[cost]);
            }
        }

        return means;
    }

    /// <summary>The indicative prices. If it plans alone, they are its own marginal prices at the connection.</summary>
    private Prices ExpectedPrices(double[] energy, double[] reserve)
    {
        var offers = problem.ForecastOffers;
        if (problem.LocalPrices(offers) is { } local)
        {
            return local;
        }

        // The scenarios' duals add up to a mean, at the scenarios' own prices. It is moved back to the forecast price.
        var duals = Prices.Sum(model.Trades.Select(trade => trade.MarginalPrices(solution)));
        double MeanPriceError(int t) =>
            Weighted.Sum(
                model.Scenarios.Select(scenario => scenario.GridOffers[t].ImportPrice - offers[t].ImportPrice),
                model.Probabilities
            );

        // Where it holds no reserve, the dual may be anything from the grid's price up. The lowest is taken.
        bool HoldsNone(int t) => problem.Outlook.ReserveObligation[t] == 0 && reserve[t] <= Block.Tolerance;
        var prices = new Prices(
            horizon.Map(t => duals.Energy[t] - MeanPriceError(t)),
            horizon.Map(t => HoldsNone(t) ? Math.Min(duals.Reserve[t], offers[t].ReservePrice ?? 0) : duals.Reserve[t])
        );
        return model.Scenarios is [{ IsDayAheadBid: true }, _, ..] ? Supporting(prices, energy, reserve) : prices;
    }

    /// <summary>
    /// The nearest prices at which the grid would take a day-ahead position. The duals also hold the congestion of the
    /// real-time scenarios, which the day-ahead auction does not see.
    /// </summary>
    private Prices Supporting(Prices duals, double[] energy, double[] reserve)
    {
        var prices = new Prices([.. duals.Energy], [.. duals.Reserve]);
        foreach (var (t, offer) in problem.ForecastOffers.Index())
        {
            var toGrid = offer.ReservePrice is null
                ? 0
                : Math.Max(0, reserve[t] - problem.Outlook.ReserveObligation[t]);
            var fillsImport = -energy[t] >= offer.ImportLimit - Block.Tolerance;
            var fillsExport = energy[t] + toGrid >= offer.ExportLimit - Block.Tolerance;
            var low =
                fillsExport ? double.NegativeInfinity
                : energy[t] < -Block.Tolerance ? offer.ImportPrice
                : offer.ExportPrice;
            var high =
                fillsImport ? double.PositiveInfinity
                : energy[t] > Block.Tolerance ? offer.ExportPrice
                : offer.ImportPrice;
            prices.Energy[t] = problem.Setup.Market.Clip(Math.Min(Math.Max(duals.Energy[t], low), high));
            if (toGrid > Block.Tolerance && !fillsExport)
            {
                prices.Reserve[t] = offer.ReservePrice.GetValueOrDefault();
            }
        }

        return prices;
    }

    /// <summary>
    /// The expected prices, moved by the connection's shadow prices, and by any penalty on all trade.
    /// </summary>
    private Prices MarginalValues(Prices expected)
    {
        var values = Prices.Sum([
            expected,
            .. dispatches.Select(dispatch => dispatch.ConnectionShadowPrices(solution)),
        ]);
        var penalty = model.PenaltyOnAllTrade;
        double WithPenalty(int t) =>
            Math.Clamp(
                MeanDual(dispatch => dispatch.ExportRows[t]),
                values.Energy[t] - penalty,
                values.Energy[t] + penalty
            );
        return penalty == 0 ? values : values with { Energy = horizon.Map(WithPenalty) };
    }

    private double[] BusValues(Prices values, double[] energy) =>
        problem.Microgrid.Transformer is { } transformer
            ? horizon.Map(t =>
                transformer.ValueOnBus(values.Energy[t], energy[t], MeanDual(dispatch => dispatch.BalanceRows[t]))
            )
            : [];

    private double[] MeanOf(Func<MicrogridDispatch, Expression[]> quantity) =>
        Weighted.Sum(dispatches.Select(dispatch => solution[quantity(dispatch)]), model.Probabilities);

    /// <summary>
    /// The marginal value of a MWh in a balance. Each scenario's dual already carries its probability.
    /// </summary>
    private double MeanDual(Func<MicrogridDispatch, int> row) =>
        dispatches.Sum(dispatch => solution.RowDuals[row(dispatch)]) / horizon.Hours;
}
