using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Plans a day for every load and weather in an envelope, when each period is learnt only as it comes: eq. (G4). The
/// commitment, the day-ahead position and every store's state of charge are fixed in advance. Each corner of the
/// envelope has its own dispatch of the other assets, and any corner may follow any other within the ramps. A period's
/// profit is concave in its load and weather, so the sum of each period's worst corner is a bound for every path.
/// </summary>
internal sealed class RobustProgramme
{
    // Each scenario's own profit has this weight, so that the corners that do not bind are dispatched well too.
    private const double CornerWeight = 1e-4;

    // A corner keeps this many MW from the feeder's limits, since a full feeder would raise the real-time price.
    private const double FeederMargin = 1e-6;

    // What the second solve takes over from the first, it may miss by this many MW or MWh.
    private const double Rounding = 1e-8;

    private readonly PlanningProblem problem;
    private readonly Horizon day;
    private readonly double priceHorizon;

    // The first is the one that is bid day-ahead, and the others are the corners.
    private readonly PlanningScenario[] scenarios;

    public RobustProgramme(PlanningProblem problem, EnvelopeCorners corners, double priceHorizon)
    {
        this.problem = problem;
        this.priceHorizon = priceHorizon;
        day = problem.Horizon;
        var realTime = day.Map(t => problem.AtBus(problem.Setup.RealTimeForecastOffer(day.First + t), t));
        var others = corners.All().Skip(corners.BidsWorstCase ? 1 : 0);
        scenarios =
        [
            corners.Bid,
            .. others.Select(corner =>
                corner with
                {
                    Probability = 0,
                    GridOffers = realTime,
                    IsDayAheadBid = false,
                    AllowsViolations = true,
                }
            ),
        ];
    }

    private bool BidsDayAhead => problem.Microgrid.Markets != Participation.RealTime;

    /// <summary>The plan that is bid, with its promise as its profit.</summary>
    /// <param name="commitment">One to keep, if any.</param>
    /// <returns>
    /// The plan, and whether any corner earns less, or loses more load, than the scenario that is bid.
    /// </returns>
    /// <exception cref="InputException">There is no plan.</exception>
    public (DayPlan Plan, bool CornersBind) Solve(double[]? commitment)
    {
        Expression[][] profits = [];
        void Extend(PlanModel model)
        {
            profits = PeriodProfits(model);
            TieStores(model);
            TiePeaks(model);
            RampCoupling.Add(model);
            MaximiseWorstCase(model, profits);
            model.Commit(commitment ?? []);
        }

        (DayPlan, bool) Read(PlanModel model, Solution solution)
        {
            var plan = model.Read(solution);
            var outcome = new RobustOutcome(model, solution, plan, priceHorizon);
            var values = Array.ConvertAll(profits, byPeriod => solution[byPeriod]);
            var prices = problem.Outlook.Prices is null && !problem.IsSchedule ? CornerPrices(model, solution) : null;
            var shortfall = outcome.Shortfall(values, prices);
            var losesMore = model.Dispatches.Any(each =>
                solution[LostEnergyCost(each) - LostEnergyCost(model.Dispatches[0])] > FeederMargin
            );
            return (
                outcome.Plan(plan.Profit - shortfall - ExposureOfBid(plan)),
                losesMore || shortfall > Rounding * (1 + Math.Abs(plan.Profit))
            );
        }

        return problem.Solve([scenarios[0], .. scenarios.Skip(1).Select(WithFeederMargin)], Extend, Read);
    }

    private static PlanningScenario WithFeederMargin(PlanningScenario corner) =>
        corner with
        {
            GridOffers = Array.ConvertAll(corner.GridOffers, offer =>
                offer with
                {
                    ImportLimit = Math.Max(0, offer.ImportLimit - FeederMargin),
                    ExportLimit = Math.Max(0, offer.ExportLimit - FeederMargin),
                }
            ),
        };

    /// <summary>Any period may take any corner, so every corner pays the demand charge of the highest.</summary>
    private static void TiePeaks(PlanModel model)
    {
        foreach (var corner in model.Dispatches.Skip(1))
        {
            foreach (var (own, bid) in (corner.Peak?.Peaks ?? []).Zip(model.Dispatches[0].Peak?.Peaks ?? []))
            {
                model.Model.Equal(own, bid);
            }
        }
    }

    private static void TieStores(PlanModel model)
    {
        foreach (var corner in model.Dispatches.Skip(1))
        {
            foreach (var (own, bid) in corner.OwnDispatch.Zip(model.Dispatches[0].OwnDispatch))
            {
                foreach (var (level, planned) in (own.StateOfCharge ?? []).Zip(bid.StateOfCharge ?? []))
                {
                    model.Model.Equal(level, planned);
                }
            }
        }
    }

    private double ExposureOfBid(DayPlan plan) => priceHorizon * PriceEnvelope.Exposure(problem, plan);

    private static Expression LostEnergyCost(MicrogridDispatch dispatch) =>
        dispatch.Costs.Shedding + (dispatch.Heat?.SheddingCost ?? 0);

    /// <summary>By scenario and then by period, at the worst prices and on the terms of its outlook.</summary>
    private Expression[][] PeriodProfits(PlanModel model) =>
        [.. model.Dispatches.Select((_, s) => day.Map(t => PeriodProfit(model, s, t)))];

    private Expression PeriodProfit(PlanModel model, int s, int t)
    {
        var dispatch = model.Dispatches[s];
        var bid = BidsDayAhead ? model.Dispatches[0].Export[t] : 0;
        var prices = problem.ForecastPrices;
        var priceRisk = priceHorizon * Math.Abs(prices.Energy[t]);
        var penalty = problem.Setup.Market.DeviationPenalty;
        var isBid = s == 0 && BidsDayAhead;
        var deviation = isBid ? 0 : model.Model.AbsoluteValueOf(dispatch.Export[t] - bid);

        // A real-time price of its own may move against the deviation while the day-ahead one moves against the bid.
        var exposed =
            priceRisk == 0 ? 0
            : problem.Setup.Grid?.RealTimePrice is null ? model.Model.AbsoluteValueOf(dispatch.Export[t])
            : model.Model.AbsoluteValueOf(bid) + deviation;

        // A corner trades at real-time prices, but the part that was bid has earned day-ahead ones.
        var spread = s == 0 ? 0 : problem.RealTimeSpread(t);

        // The market spills only when it cannot sell, so spilling must never look better than a sale.
        var offer = model.Scenarios[s].GridOffers[t];
        var spillPrice = s == 0 || offer.ExportLimit == 0 ? 0 : Math.Max(0, penalty + priceRisk - offer.ExportPrice);
        var retail = problem.Microgrid.RetailPrice[day.First + t] * problem.LoadIn(model.Scenarios[s])[t];
        var hourlyLoss =
            (penalty * deviation)
            + (priceRisk * exposed)
            + (priceHorizon * prices.Reserve[t] * dispatch.Reserve[t])
            + (spread * bid)
            + (spillPrice * dispatch.Spilled[t]);
        if (s > 0 && problem.Microgrid.Markets == Participation.DayAhead)
        {
            // It leaves its award only as a last resort, though before it sheds load.
            model.Penalties +=
                CornerWeight
                * day.Hours
                * problem.Microgrid.SheddingCost(problem.Setup.Market, day.First + t)
                / 2
                * deviation;
        }

        return (day.Hours * (retail - hourlyLoss)) - dispatch.Costs.ByPeriod[t] - model.Trades[s].PeriodCosts[t];
    }

    /// <summary>
    /// The objective holds the cost of the first scenario at the forecast prices. This adds the rest.
    /// </summary>
    private void MaximiseWorstCase(PlanModel model, Expression[][] profits)
    {
        var bound = model.ProfitBound();
        var worst = day.Map(t =>
        {
            var least = model.Model.Variable(-bound, bound);
            Array.ForEach(profits, profit => model.Model.AtMost(least, profit[t]));
            return least;
        });
        var everyProfit = Expression.Sum(profits.SelectMany(byPeriod => byPeriod));
        model.Penalties +=
            model.Profit(0)
            - ((1 - (profits.Length * CornerWeight)) * Expression.Sum(worst))
            - (CornerWeight * everyProfit);

        // Load that is lost in a corner counts in full even where that corner is not the worst, so that plant is
        // committed for it.
        foreach (var corner in model.Dispatches.Skip(1))
        {
            model.Penalties +=
                LostEnergyCost(corner)
                + corner.Penalties.SoftConstraints
                + (CornerWeight * corner.Penalties.Violations);
        }
    }

    /// <summary>
    /// The real-time prices that a microgrid on its own would meet in each corner. They are the duals of a second
    /// solve, which keeps all that is fixed in advance, and weighs the corners alike.
    /// </summary>
    private Prices[]? CornerPrices(PlanModel first, Solution solution)
    {
        if (problem.Setup.Grid is { IsFrictionless: true } && problem.Outlook.ReserveObligation.Max() == 0)
        {
            return null;
        }

        using var model = new PlanModel(problem, scenarios, allowViolations: true);
        void Keep(Expression[] values, Expression[] found)
        {
            foreach (var (value, kept) in values.Zip(solution[found]))
            {
                model.Model.Equal(value, model.Model.Variable(kept - Rounding, kept + Rounding));
            }
        }

        var bid = first.Dispatches[0];
        model.Commit(first.CommitmentOf(solution));
        Keep(model.Dispatches[0].Export, bid.Export);
        foreach (var (dispatch, found) in model.Dispatches.Zip(first.Dispatches))
        {
            foreach (var (own, planned) in dispatch.OwnDispatch.Zip(found.OwnDispatch))
            {
                if (own.StateOfCharge is not null)
                {
                    Keep(own.Power, planned.Power);
                }
            }
        }

        var profits = PeriodProfits(model).SelectMany(byPeriod => byPeriod);
        var penalties = model.Dispatches.Select(dispatch => dispatch.Penalties.Violations);
        var second = model.Minimise(Expression.Sum(penalties) - Expression.Sum(profits))
            ?? throw InfeasibilityDiagnosis.Unexplained(problem);
        return Array.ConvertAll(model.Trades, trade => trade.MarginalPrices(second));
    }
}
