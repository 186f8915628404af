using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>One microgrid's day, as a strategy sees it: its assets, where its last plan ends, and the market it expects.</summary>
public sealed class PlanningProblem
{
    private readonly Plan? earlier;
    private DayPlan? atForecasts;

    internal PlanningProblem(MarketSetup setup, Microgrid microgrid, Horizon horizon, Plan? earlier, Outlook outlook)
    {
        (Setup, Microgrid, Horizon, this.earlier, Outlook) = (setup, microgrid, horizon, earlier, outlook);
        ForecastOffers = horizon.Map(t => setup.ForecastOffer(horizon.First + t));
        ForecastInputs = [.. microgrid.Assets.Select(asset => asset.Input?.Forecast(horizon) ?? [])];
    }

    /// <summary>The local start time of each period of the day.</summary>
    public IReadOnlyList<DateTimeOffset> Periods => Horizon.Map(t => Horizon.Timeline.Starts[Horizon.First + t]);

    /// <summary>
    /// The energy price forecast for each period: the indicative local price, or else the wholesale price. On an
    /// island without pre-dispatch it is 0.
    /// </summary>
    public IReadOnlyList<double> PriceForecast => Horizon.Map(t => Outlook.Prices?.Energy[t] ?? ForecastOffers[t].WholesalePrice ?? 0);

    internal MarketSetup Setup { get; }

    internal Microgrid Microgrid { get; }

    internal Horizon Horizon { get; }

    internal Outlook Outlook { get; }

    internal GridOffer[] ForecastOffers { get; }

    /// <summary>For each asset, its forecast demand or available MW by period.</summary>
    internal double[][] ForecastInputs { get; }

    /// <summary>Whether a day with no other plan may spill output. If not, that is an error.</summary>
    internal bool MaySpill { get; init; } = true;

    /// <summary>The most profitable plan at the forecasts.</summary>
    public DayPlan Solve() => atForecasts ??= Solve(ForecastInputs, (model, cheapest) => cheapest);

    /// <summary>The most profitable plan under other beliefs.</summary>
    public DayPlan Solve(Beliefs beliefs)
    {
        ArgumentNullException.ThrowIfNull(beliefs);
        return Solve(InputsUnder(beliefs), (model, cheapest) => cheapest, model =>
            model.Cost -= Horizon.Hours * Expression.Sum(Horizon.Map(t => Finite(beliefs.PriceShift(t)) * model.Operation.Export[t])));
    }

    /// <summary>The plan with the least emission that sheds no more load than the cheapest; among those, the cheapest.</summary>
    internal DayPlan SolveForEmission() => Solve(ForecastInputs, (model, cheapest) =>
    {
        var cleanest = EmissionLimits.Cleanest(model, cheapest);
        var emission = Expression.Sum(model.Operation.Emission);
        model.Model.AtMost(emission, cleanest.Objective + EmissionLimits.Slack(cleanest.Objective));
        return (model.Minimise(model.Objective) ?? cleanest) with { Gap = cleanest.Gap };
    });

    internal MicrogridFormulation Formulate(LinearModel model) => new(model, Setup, Microgrid, Horizon, earlier);

    internal double[][] InputsUnder(Beliefs beliefs) => [.. Microgrid.Assets.Select((asset, a) => asset.Input is not { } input ? [] : Horizon.Map(t =>
        Math.Clamp(ForecastInputs[a][t] * Finite(input.Role == InputRole.Load ? beliefs.LoadScale(t) : beliefs.RenewableScale(t)), 0, input.Most)))];

    /// <summary>Finds the cheapest plan within the emission cap, and lets the caller go on from it.</summary>
    /// <param name="inputs">For each asset, its demand or available MW by period.</param>
    /// <param name="choose">Given the model and its cheapest solution, returns the solution to keep.</param>
    /// <param name="extend">Changes the model before it is solved.</param>
    internal DayPlan Solve(double[][] inputs, Func<PlanModel, Solution, Solution> choose, Action<PlanModel>? extend = null)
    {
        foreach (var spills in (ReadOnlySpan<bool>)[false, true])
        {
            using var model = new PlanModel(this, inputs, spills);
            if (spills && !MaySpill)
            {
                throw Conflict.Explain(model);
            }

            extend?.Invoke(model);
            if (model.Minimise(model.Objective) is { } cheapest)
            {
                return model.Read(choose(model, EmissionLimits.WithinCap(model, cheapest)));
            }
        }

        throw Conflict.Unexplained(Microgrid, Horizon);
    }

    private static double Finite(double value) =>
        double.IsFinite(value) ? value : throw new ArgumentException("A strategy's beliefs must be finite numbers.");
}
