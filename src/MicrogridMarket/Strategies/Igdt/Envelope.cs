using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Plans a day for the worst or the best case within IGDT's envelope-bound model of uncertainty. A horizon of
/// uncertainty α lets each period's value move by α × |forecast|. Rezaei et al. (2018) scale all revenue by one factor
/// (eq. 34) and always raise the load (eq. 36). Neither is the worst case in every period, so here each period moves in
/// its own direction.
/// </summary>
internal sealed class Envelope(PlanningProblem problem, Attitude attitude)
{
    private readonly Horizon day = problem.Horizon;
    private readonly Prices prices = problem.ForecastPrices;

    /// <summary>The deterministic plan.</summary>
    public DayPlan Base { get; } = problem.Solve();

    /// <summary>-1 for the worst case, and 1 for the best.</summary>
    public int Direction { get; } = attitude == Attitude.Robust ? -1 : 1;

    /// <summary>The critical profit of a robust plan, or the windfall profit of an opportunistic one.</summary>
    public double Target(double budget) => Base.Profit + (Direction * budget * Math.Abs(Base.Profit));

    /// <summary>The difference in profit that the solver's gap allows anyway.</summary>
    public double SolverTolerance(DayPlan plan) =>
        problem.Setup.Solver.Gap * Math.Abs(plan.Totals.RetailRevenue - plan.Profit);

    /// <summary>What a plan's profit moves by, for each unit of the price horizon.</summary>
    public double PriceExposure(DayPlan plan) => PriceEnvelope.Exposure(problem, plan);

    /// <summary>A plan with the terms that its bids need, if it is robust and has none yet.</summary>
    public DayPlan WithTerms(EnvelopeSolution chosen)
    {
        var plan = chosen.Plan.Plan;
        var horizon = chosen.Horizons[(int)UncertainParameter.Price];

        // On an island no wholesale price can move, so there is nothing to hold a plan against.
        return Direction > 0 || horizon == 0 || plan.Robust[0] is not null || problem.Setup.Grid is null
            ? chosen.Plan
            : chosen.Plan.With(plan with { Robust = day.Map(t => PriceEnvelope.TermsIn(problem, plan, t, horizon)) });
    }

    /// <summary>
    /// The best plan for the case at some horizons, which are by <see cref="UncertainParameter"/>. It is null if there
    /// is none.
    /// </summary>
    public DayPlan? PlanAt(double[] horizons)
    {
        if (horizons.All(horizon => horizon == 0))
        {
            return Base;
        }

        var corners = new EnvelopeCorners(problem, Base.Plan, horizons);
        var price = horizons[(int)UncertainParameter.Price];
        try
        {
            return Direction > 0 ? PlanFor(corners.Best, price)
                : corners.All().Skip(1).Any() ? PlanForAll(corners, price)
                : PlanFor(corners.Worst, price);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>
    /// A good plan for the best case of prices, found without binaries for buying and selling. Each period's price
    /// moves in favour of the side that another plan takes. The profit is then that of the true best case.
    /// </summary>
    public DayPlan ApproximatePlanAt(double horizon, DayPlan similar)
    {
        double Shift(int t) => horizon * Math.Abs(prices.Energy[t]) * (similar.Plan.Energy[t] > 0 ? 1 : -1);
        var plan = problem.Solve(new Beliefs { PriceShift = Shift });
        var profitAtForecasts = plan.Profit - (day.Hours * day.Map(t => Shift(t) * plan.Plan.Energy[t]).Sum());
        return plan.With(plan.Totals with { Profit = profitAtForecasts + (horizon * PriceExposure(plan)) });
    }

    private DayPlan PlanFor(PlanningScenario scenario, double priceHorizon) =>
        problem.Solve([scenario], model => MovePrices(model, priceHorizon));

    /// <summary>
    /// The worst case alone is quicker to plan for. If its plan serves the other corners too, none is better.
    /// </summary>
    private DayPlan PlanForAll(EnvelopeCorners corners, double priceHorizon)
    {
        var programme = new RobustProgramme(problem, corners, priceHorizon);
        if (corners.BidsWorstCase)
        {
            var bound = PlanFor(corners.Worst, priceHorizon);
            try
            {
                var (plan, cornersBind) = programme.Solve(bound.Commitment);
                if (!cornersBind && plan.Profit >= bound.Profit - SolverTolerance(bound))
                {
                    return plan.With(plan.Totals with { Gap = bound.Totals.Gap });
                }
            }
            catch (InputException)
            {
                // That commitment cannot serve the other corners, though another may.
            }
        }

        return programme.Solve(commitment: null).Plan;
    }

    /// <summary>Eq. (G2): every price moves against the position, or in its favour.</summary>
    private void MovePrices(PlanModel model, double horizon)
    {
        if (horizon == 0)
        {
            return;
        }

        var dispatch = model.Dispatches[0];
        var sheddingCosts = problem.Microgrid.SheddingCosts(problem.Setup.Market).Over(day);
        var (sold, bought) = dispatch.AddSalesAndPurchases(mayShedToSell: t =>
            prices.Energy[t] + (horizon * Math.Abs(prices.Energy[t])) >= sheddingCosts[t]
        );
        var exposure = day.Map(t =>
            (Math.Abs(prices.Energy[t]) * (sold[t] + bought[t])) + (prices.Reserve[t] * dispatch.Reserve[t])
        );
        model.Costs[0] -= Direction * horizon * day.Hours * Expression.Sum(exposure);
        if (Direction > 0)
        {
            // A reward on the size of the position is not convex: the plan would buy and sell at once, unless it must
            // choose.
            dispatch.ForbidBuyingAndSelling(sold, bought);

            // The reward is earned only on reserve that someone buys.
            for (var t = 0; t < day.Count; t++)
            {
                model.Model.AtMost(dispatch.Reserve[t], model.Trades[0].ReservePlaced[t]);
            }
        }
    }
}

/// <summary>A plan for the edge of an envelope.</summary>
/// <param name="Horizons">By <see cref="UncertainParameter"/>.</param>
/// <param name="Plan">Its profit is that of the worst or the best case.</param>
/// <param name="IsReached">Whether that profit is at least the target.</param>
internal sealed record EnvelopeSolution(double[] Horizons, DayPlan Plan, bool IsReached);
