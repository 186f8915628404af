using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// Finds the highest import that is worth paying for in a billing period of several days. Without it, each day would
/// cut its own peak at the whole charge, though a later day may need a higher one anyway.
/// </summary>
internal sealed class PeakGuide(MarketSetup setup, Microgrid microgrid)
{
    // By the billing period's first period.
    private readonly Dictionary<int, double> peaks = [];

    /// <summary>In MW. It is 0 on an island, which has no prices to plan that far ahead with.</summary>
    public double PeakIn(Horizon billing)
    {
        if (setup.Grid is null || !billing.Days.Skip(1).Any())
        {
            return 0;
        }

        return peaks.TryGetValue(billing.First, out var known) ? known : peaks[billing.First] = Solve(billing);
    }

    /// <summary>The linear relaxation of the whole billing period, alone on the feeder at the forecasts.</summary>
    private double Solve(Horizon billing)
    {
        var problem = new PlanningProblem(setup, microgrid, billing, earlier: null, MarketOutlook.Alone(billing.Count));
        var model = new LinearModel();
        var dispatch = problem.Formulate(model).AddDispatch(problem.Forecast.Inputs, allowViolations: true);
        var trade = new TradeFormulation(model, problem, problem.Forecast, dispatch);
        using var optimiser = new Optimiser(model);

        // A microgrid with no plan at all gets no guide. Its first plan says why.
        var solution = optimiser.Relax(dispatch.CostsAndPenalties + trade.Cost);
        return solution is null ? 0 : Math.Max(0, -solution[dispatch.Export].Min());
    }
}
