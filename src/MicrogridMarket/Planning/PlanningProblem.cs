using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// One microgrid's day, as a strategy sees it: its assets, where its last plan ends, and the market it expects.
/// </summary>
public sealed class PlanningProblem
{
    private readonly Plan? earlier;
    private DayPlan? atForecasts;

    internal PlanningProblem(
        MarketSetup setup,
        Microgrid microgrid,
        Horizon horizon,
        Plan? earlier,
        MarketOutlook outlook
    )
    {
        Setup = setup;
        Microgrid = microgrid;
        Horizon = horizon;
        this.earlier = earlier;
        Outlook = outlook;
        Func<int, GridOffer> offerIn =
            microgrid.Markets == Participation.RealTime ? setup.RealTimeForecastOffer : setup.ForecastOffer;
        double[][] inputs = [.. microgrid.Assets.Select(asset => asset.Input?.Forecast(horizon) ?? [])];
        Forecast = new PlanningScenario(Probability: 1, inputs, horizon.Map(t => AtBus(offerIn(horizon.First + t), t)));
    }

    /// <summary>The local start time of each period of the day.</summary>
    public IReadOnlyList<DateTimeOffset> Periods => Horizon.Map(t => Horizon.Timeline.Starts[Horizon.First + t]);

    /// <summary>
    /// The energy price forecast for each period: the indicative local price, or else the wholesale price. On an
    /// island without pre-dispatch it is 0.
    /// </summary>
    public IReadOnlyList<double> PriceForecast => ForecastPrices.Energy;

    internal MarketSetup Setup { get; }

    internal Microgrid Microgrid { get; }

    internal Horizon Horizon { get; }

    internal MarketOutlook Outlook { get; }

    /// <summary>The planning scenario in which every forecast comes true.</summary>
    internal PlanningScenario Forecast { get; }

    internal GridOffer[] ForecastOffers => Forecast.GridOffers;

    internal Prices ForecastPrices =>
        LocalPrices(ForecastOffers)
        ?? new Prices(
            Horizon.Map(t => ForecastOffers[t].WholesalePrice ?? 0),
            Horizon.Map(t => ForecastOffers[t].ReservePrice ?? 0)
        );

    /// <summary>
    /// Whether it is planned for <c>schedule</c>, which never spills, and wants a strategy's costly diagnostics.
    /// </summary>
    internal bool IsSchedule { get; init; }

    internal Boundary Boundary { get; init; } = Boundary.None;

    /// <summary>The commitment with which pre-dispatch ended. It is null if there were no rounds.</summary>
    internal double[]? LikelyCommitment { get; init; }

    /// <summary>What yesterday's plan asked of its last period, if it was robust.</summary>
    internal RobustTerms? EarlierTerms => earlier?.Robust[^1];

    /// <summary>The most profitable plan at the forecasts.</summary>
    public DayPlan Solve() => atForecasts ??= Solve([Forecast]);

    /// <summary>The most profitable plan under other beliefs.</summary>
    public DayPlan Solve(Beliefs beliefs)
    {
        ArgumentNullException.ThrowIfNull(beliefs);
        void ShiftPrices(PlanModel model)
        {
            var extraRevenue = Horizon.Map(t => Finite(beliefs.PriceShift(t)) * model.Dispatches[0].Export[t]);
            model.Costs[0] -= Horizon.Hours * Expression.Sum(extraRevenue);
        }

        return Solve([ScenarioUnder(beliefs)], ShiftPrices);
    }

    /// <inheritdoc cref="EmissionLimits.Cleanest"/>
    internal DayPlan SolveForEmission() =>
        Solve([Forecast], extend: null, (model, cheapest) => model.Read(EmissionLimits.Cleanest(model, cheapest)));

    internal DayPlan Solve(PlanningScenario[] scenarios, Action<PlanModel>? extend = null) =>
        Solve(scenarios, extend, (model, best) => model.Read(best));

    /// <summary>Finds the best plan within the emission cap.</summary>
    /// <param name="scenarios">What may happen.</param>
    /// <param name="extend">Changes the model before it is solved.</param>
    /// <param name="read">Makes the result from the model and its best solution.</param>
    /// <param name="allowViolations">Allows a schedule to spill after all.</param>
    /// <exception cref="InputException">There is no plan.</exception>
    internal T Solve<T>(
        PlanningScenario[] scenarios,
        Action<PlanModel>? extend,
        Func<PlanModel, Solution, T> read,
        bool allowViolations = false
    )
    {
        // Spilling is allowed only if there is no plan without it.
        foreach (var spills in (ReadOnlySpan<bool>)[false, true])
        {
            using var model = new PlanModel(this, scenarios, spills);
            if (spills && IsSchedule && !allowViolations)
            {
                throw InfeasibilityDiagnosis.Explain(model);
            }

            if (!spills && extend is null && scenarios is [var only] && ReferenceEquals(only, Forecast))
            {
                model.StartFrom(LikelyCommitment);
                model.CoverReserve();
            }

            extend?.Invoke(model);
            if (BestWithinCap(model) is { } best)
            {
                return read(model, best);
            }
        }

        throw InfeasibilityDiagnosis.Unexplained(this);
    }

    /// <summary>The best plan at the forecasts with a given commitment. It is null if that needs a violation.</summary>
    internal DayPlan? SolveWith(double[] commitment)
    {
        using var model = new PlanModel(this, [Forecast], allowViolations: false);
        model.StartFrom(commitment);
        model.Commit(commitment);
        return BestWithinCap(model) is { } best ? model.Read(best) : null;
    }

    /// <summary>Finds a good plan at the forecasts in a model that may spill, and violate soft constraints.</summary>
    /// <param name="likelyCommitment">See <see cref="LikelyCommitment"/>.</param>
    /// <param name="limits">How good it must be.</param>
    /// <param name="read">Makes the result from the model and its solution.</param>
    internal T SolveAllowingViolations<T>(
        double[] likelyCommitment,
        SearchLimits limits,
        Func<PlanModel, Solution, T> read
    )
    {
        using var model = new PlanModel(this, [Forecast], allowViolations: true) { Limits = limits };
        model.StartFrom(likelyCommitment);
        model.CoverReserve();
        return read(model, BestWithinCap(model) ?? throw InfeasibilityDiagnosis.Unexplained(this));
    }

    /// <summary>Whether a plan is the one that <see cref="Solve()"/> gives.</summary>
    internal bool IsAtForecasts(DayPlan plan) => plan.Plan.Assets == atForecasts?.Plan.Assets;

    /// <summary>
    /// A strategy's plan. If it would bid as the plan at the forecasts does, it is that plan, and says why.
    /// </summary>
    internal DayPlan NotingIfUnchanged(DayPlan plan, string reason) =>
        plan.BidsLike(Solve()) ? Solve().With(plan.Totals with { ChangesNothing = reason }) : plan;

    /// <summary>The grid's offer for one of its periods, as it reaches the microgrid over any network.</summary>
    internal GridOffer AtBus(GridOffer offer, int t) =>
        Outlook.Buses.Length > 0 ? Outlook.Buses[t].Reaching(offer, Setup.Market) : offer;

    /// <summary>
    /// See <see cref="MarketSetup.RealTimeSpread"/>. This is the spread at its bus, in one of its own periods.
    /// </summary>
    internal double RealTimeSpread(int t) =>
        (Outlook.Buses.Length > 0 ? Outlook.Buses[t].DeliveryFactor : 1) * Setup.RealTimeSpread(Horizon.First + t);

    internal MicrogridFormulation Formulate(LinearModel model) =>
        new(model, Setup, Microgrid, Horizon, earlier, boundary: Boundary);

    /// <summary>The forecasts, with each load and each renewable scaled by some beliefs.</summary>
    internal PlanningScenario ScenarioUnder(Beliefs beliefs)
    {
        double[] Scaled(AssetInput input, double[] forecast) =>
            Horizon.Map(t => Math.Clamp(forecast[t] * Finite(beliefs.ScaleOf(input.Role, t)), 0, input.MaxPower));
        return Forecast with
        {
            Inputs =
            [
                .. Microgrid.Assets.Select(
                    (asset, a) => asset.Input is { } input ? Scaled(input, Forecast.Inputs[a]) : []
                ),
            ],
        };
    }

    /// <summary>
    /// The indicative prices, moved as far as the grid's offers lie from their day-ahead forecast. They are null if it
    /// plans alone.
    /// </summary>
    internal Prices? LocalPrices(GridOffer[] offers)
    {
        if (Outlook.Prices is not { } local)
        {
            return null;
        }

        var forecast = Horizon.Map(t => AtBus(Setup.ForecastOffer(Horizon.First + t), t));
        return new Prices(
            Horizon.Map(t => local.Energy[t] + (offers[t].WholesalePrice - forecast[t].WholesalePrice ?? 0)),
            Horizon.Map(t => Math.Max(0, local.Reserve[t] + (offers[t].ReservePrice - forecast[t].ReservePrice ?? 0)))
        );
    }

    /// <summary>The MW by which a scenario's weather and load leave it better supplied than the forecasts do.</summary>
    internal double[] ForecastError(PlanningScenario scenario)
    {
        var inScenario = Microgrid.NetInput(scenario.Inputs, Horizon);
        var forecast = Microgrid.NetInput(Forecast.Inputs, Horizon);
        return Horizon.Map(t => inScenario[t] - forecast[t]);
    }

    /// <summary>The total MW of its loads in each period of a scenario.</summary>
    internal double[] LoadIn(PlanningScenario scenario) =>
        Microgrid.TotalInput(InputRole.Load, scenario.Inputs, Horizon);

    /// <summary>Returns null if the model has no feasible plan.</summary>
    private Solution? BestWithinCap(PlanModel model)
    {
        // In a look-ahead the cap is soft. Whether it can be kept is for each day's own plan to say.
        var looksAhead = Horizon.Days.Skip(1).Any();
        if (looksAhead && Microgrid.EmissionCap is { } cap)
        {
            model.Penalties += model.Mean(dispatch => dispatch.CapEmission(cap, isSoft: true));
        }

        var cheapest = model.Minimise(model.Objective);
        return cheapest is null || looksAhead ? cheapest : EmissionLimits.WithinCap(model, cheapest);
    }

    private static double Finite(double value) =>
        double.IsFinite(value) ? value : throw new ArgumentException("A strategy's beliefs must be finite numbers.");
}
