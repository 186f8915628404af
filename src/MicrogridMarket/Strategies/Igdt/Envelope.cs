using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Plans a day for the worst or the best case within an envelope. A horizon h lets each period's value move by
/// h × |forecast|. Rezaei et al. (2018) scale all revenue by one factor (eq. 34) and always raise the load (eq. 36);
/// neither is the worst case in every period, so here each period moves its own way.
/// </summary>
internal sealed class Envelope
{
    private readonly PlanningProblem problem;
    private readonly Prices prices;

    public Envelope(PlanningProblem problem, Attitude attitude)
    {
        (this.problem, prices, Base) = (problem, problem.ForecastPrices, problem.Solve());
        Direction = attitude == Attitude.Robust ? -1 : 1;
    }

    public DayPlan Base { get; }

    /// <summary>-1 for the worst case, 1 for the best.</summary>
    public int Direction { get; }

    public double Target(double budget) => Base.Profit + (Direction * budget * Math.Abs(Base.Profit));

    /// <summary>The difference in profit that the solver's gap allows anyway.</summary>
    public double Noise(DayPlan plan) => problem.Setup.Solver.Gap * Math.Abs(plan.Totals.RetailRevenue - plan.Profit);

    /// <summary>What a plan's profit moves by, for each unit of the price horizon.</summary>
    public double PriceExposure(DayPlan plan) =>
        problem.Horizon.Hours * problem.Horizon.Map(t => Math.Abs(prices.Energy[t] * plan.Plan.Energy[t]) + (prices.Reserve[t] * plan.Plan.Reserve[t])).Sum();

    /// <summary>The best plan for the case at these horizons, by <see cref="UncertainParameter"/>; null if that case has none.</summary>
    public DayPlan? PlanAt(double[] horizons)
    {
        if (horizons.All(horizon => horizon == 0))
        {
            return Base;
        }

        var scenario = problem.ScenarioUnder(new Beliefs
        {
            // More load harms where the last MWh costs more than it earns.
            LoadScale = t => 1 + (Direction * horizons[(int)UncertainParameter.Load] * (Base.Plan.MarginalValues.Energy[t] > problem.Microgrid.RetailPrice ? -1 : 1)),
            HeatScale = t => 1 + (Direction * horizons[(int)UncertainParameter.Load] * (Base.Plan.HeatValues[t] >= 0 ? -1 : 1)),
            RenewableScale = _ => 1 + (Direction * horizons[(int)UncertainParameter.Renewables]),
        });
        try
        {
            return problem.Solve([scenario], model => MovePrices(model, horizons[(int)UncertainParameter.Price]));
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>
    /// A good plan for the best case of prices, without binaries for the sides: each period's price moves in favour
    /// of the side that another plan takes. Its profit is then priced truly.
    /// </summary>
    public DayPlan GuessAt(double horizon, DayPlan near)
    {
        double Shift(int t) => horizon * Math.Abs(prices.Energy[t]) * (near.Plan.Energy[t] > 0 ? 1 : -1);
        var guess = problem.Solve(new Beliefs { PriceShift = Shift });
        var atForecasts = guess.Profit - (problem.Horizon.Hours * problem.Horizon.Map(t => Shift(t) * guess.Plan.Energy[t]).Sum());
        return guess.With(guess.Totals with { Profit = atForecasts + (horizon * PriceExposure(guess)) });
    }

    private void MovePrices(PlanModel model, double horizon)
    {
        if (horizon == 0)
        {
            return;
        }

        var (sold, bought) = model.Dispatches[0].AddSalesAndPurchases(
            t => prices.Energy[t] + (horizon * Math.Abs(prices.Energy[t])) >= problem.Microgrid.SheddingCost(problem.Setup.Market));
        model.Costs[0] -= Direction * horizon * problem.Horizon.Hours * Expression.Sum(problem.Horizon.Map(t =>
            (Math.Abs(prices.Energy[t]) * (sold[t] + bought[t])) + (prices.Reserve[t] * model.Dispatches[0].Reserve[t])));
        if (Direction > 0)
        {
            // A reward on the size of the position is not convex: it would buy and sell at once, unless it must choose.
            model.Dispatches[0].ForbidBuyingAndSelling(sold, bought);
            LimitReserveToWhatSells(model);
        }
    }

    /// <summary>The bonus is earned only on reserve that someone buys.</summary>
    private void LimitReserveToWhatSells(PlanModel model)
    {
        for (var t = 0; t < problem.Horizon.Count; t++)
        {
            model.Model.AtMost(model.Dispatches[0].Reserve[t], model.Trades[0].ReservePlaced[t]);
        }
    }
}

/// <summary>A plan for the edge of an envelope.</summary>
/// <param name="Horizons">By <see cref="UncertainParameter"/>.</param>
/// <param name="Plan">Its profit is that of the worst or best case.</param>
/// <param name="IsReached">Whether that profit is at least the target.</param>
internal sealed record EnvelopeSolution(double[] Horizons, DayPlan Plan, bool IsReached);
