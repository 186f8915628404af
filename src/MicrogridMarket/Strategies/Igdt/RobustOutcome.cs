using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Reads a promise, and the terms that bids need to keep it, from a solution of a <see cref="RobustProgramme"/>.
/// </summary>
/// <param name="model">Its first scenario is the one that is bid, and the others are the corners.</param>
/// <param name="solution">The solution.</param>
/// <param name="bid">The first scenario's plan, at the forecast prices.</param>
/// <param name="priceHorizon">The horizon of uncertainty for prices.</param>
internal sealed class RobustOutcome(PlanModel model, Solution solution, DayPlan bid, double priceHorizon)
{
    // A flow within this many MW of a limit is at that limit, and outputs this close are the same.
    private const double PowerTolerance = 1e-5;

    private readonly PlanningProblem problem = model.Problem;
    private readonly Horizon day = model.Problem.Horizon;
    private readonly double[][] exports = Array.ConvertAll(model.Dispatches, dispatch => solution[dispatch.Export]);
    private readonly double[][] reserves = Array.ConvertAll(model.Dispatches, dispatch => solution[dispatch.Reserve]);

    /// <summary>How far the worst path's profit can lie below that of the scenario that is bid.</summary>
    /// <param name="profits">By scenario and then by period, on the terms of its outlook.</param>
    /// <param name="ownPrices">
    /// By scenario, the prices that it sets itself. Null means that the grid or its neighbours do.
    /// </param>
    public double Shortfall(double[][] profits, Prices[]? ownPrices)
    {
        var prices = ownPrices ?? Array.ConvertAll(model.Scenarios, each => problem.LocalPrices(each.GridOffers));
        double InPeriod(int t)
        {
            var rents = prices
                .Select((local, s) => local is null || s == 0 || problem.IsSchedule ? 0 : ExtraRent(s, t, local))
                .ToList();
            var losses = profits.Select(profit => profits[0][t] - profit[t]).ToList();

            // A price of its own jumps within the envelope, so the worst rent may meet the worst profit.
            var worst = ownPrices is null
                ? losses.Zip(rents, (loss, rent) => loss + rent).Max()
                : losses.Max() + rents.Max();
            return worst + (day.Hours * LossFromBlocks(t));
        }

        return day.Map(InPeriod).Sum() + PriceEnvelope.UncoveredCost(model, solution);
    }

    /// <summary>The plan that is bid, with a promise and the terms that keep it.</summary>
    public DayPlan Plan(double promise)
    {
        var plan = bid.Plan;
        return bid.With(
            plan with
            {
                Assets = Array.ConvertAll(plan.Assets, asset => asset.WithOneScenario()),
                Robust = day.Map(t => TermsIn(t, plan)),
                Days = [bid.Totals with { Profit = promise }],
            }
        );
    }

    /// <summary>
    /// What a corner's change from the bid earns on the outlook's terms, less what it earns at its local prices.
    /// </summary>
    private double ExtraRent(int s, int t, Prices local)
    {
        var rules = problem.Setup.Market;
        var spread = problem.Microgrid.Markets == Participation.RealTime ? 0 : problem.RealTimeSpread(t);
        var onTerms =
            solution[model.Trades[0].PeriodCosts[t] - model.Trades[s].PeriodCosts[t]]
            - (day.Hours * spread * exports[0][t]);
        var price = rules.Clip(local.Energy[t]);
        var uncovered = (rules.PriceCap - price) * solution[model.Trades[s].Deficits[t] - model.Trades[0].Deficits[t]];
        var atLocalPrices =
            (price * (exports[s][t] - exports[0][t])) + (local.Reserve[t] * (reserves[s][t] - reserves[0][t]));
        return onTerms - (day.Hours * (atLocalPrices - uncovered));
    }

    private double LossFromBlocks(int t) =>
        problem
            .Microgrid.Assets.Select(
                (asset, a) =>
                    Outputs(a, t).Max() - Outputs(a, t).Min() > PowerTolerance
                        ? asset.LossFromBlocks(problem.Setup.Market)
                        : 0
            )
            .Sum();

    private IEnumerable<double> Outputs(int asset, int t) =>
        model.Dispatches.Select(dispatch => solution[dispatch.OwnDispatch[asset].Power[t]]);

    private RobustTerms TermsIn(int t, Plan plan)
    {
        var terms = PriceEnvelope.TermsIn(problem, plan, t, priceHorizon);
        var offer = problem.ForecastOffers[t];
        var isAlone = problem.Outlook.Prices is null;
        var connection = problem.Microgrid.ConnectionLimit ?? double.PositiveInfinity;
        var importLimit = Math.Min(connection, isAlone ? offer.ImportLimit : connection);
        var exportLimit = Math.Min(connection, isAlone ? offer.ExportLimit : connection);
        var assets = Enumerable.Range(0, plan.Assets.Length).ToList();

        // Behind a full feeder or connection, a MWh may come to be worth anything.
        var fillsImport = exports.Any(export => -export[t] >= importLimit - PowerTolerance);
        var fillsExport = exports
            .Zip(reserves)
            .Any(each => each.First[t] + each.Second[t] >= exportLimit - PowerTolerance);
        return terms with
        {
            RealTime = new PriceBand(
                fillsExport ? problem.Setup.Market.PriceFloor : Math.Min(terms.RealTime.Low, offer.ExportPrice),
                fillsImport
                    ? problem.Microgrid.SheddingCost(problem.Setup.Market, problem.Horizon.First + t)
                    : terms.RealTime.High
            ),
            Lowest = [.. assets.Select(a => Outputs(a, t).Min())],
            Highest = [.. assets.Select(a => Outputs(a, t).Max())],
            HasUncertainInputs = true,
        };
    }
}
