using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Simulation;

/// <summary>
/// The yardstick that knows no more than the market does. In each period of a run, one central operator sees that
/// period, updates its forecasts, plans the next 24 hours for all microgrids, and keeps the first period.
/// </summary>
internal sealed class RollingOperator
{
    private const double WindowHours = 24;

    // A window is solved again a period later, so a finer gap than this only costs time.
    private const double WindowGap = 2e-3;

    // A window gives up a store's initial state of charge at this many times the mean price, plus 1.
    private const double RefillFactor = 2;

    private readonly Scenario scenario;
    private readonly int run;
    private readonly List<Participant> microgrids;
    private readonly (double[][] Inputs, bool[][] Outages)[] draws;
    private readonly double[][][] forecasts;
    private readonly GridOffer[] offers;
    private readonly double[] loadScales;
    private readonly List<bool[]> cutOffs;
    private readonly JointNetwork network;
    private readonly List<PeakGuide> peakGuides;

    // For each microgrid: what has been kept so far, and the rest of the last window.
    private readonly Plan?[] kept;
    private readonly AssetPlan[]?[] announced;

    private RollingOperator(Scenario scenario, int run)
    {
        this.scenario = scenario;
        this.run = run;
        microgrids = JointModel.InOrder(scenario);
        draws = [.. microgrids.Select(microgrid => AssetDraws.OfRun(scenario, microgrid, run))];
        forecasts =
        [
            .. microgrids.Select(microgrid =>
                microgrid.Assets.Select(asset => asset.Input?.Forecast(scenario.Timeline.Whole) ?? []).ToArray()
            ),
        ];
        offers = GridDraws.RealTimeOffersOfRun(scenario, run);
        loadScales = NetworkDraws.LoadScalesOfRun(scenario, run);
        cutOffs = microgrids.ConvertAll(microgrid => IslandDraws.CutOffsOfRun(scenario, microgrid, run));
        network = new JointNetwork(scenario);
        peakGuides = microgrids.ConvertAll(microgrid => new PeakGuide(scenario, microgrid));
        kept = new Plan?[microgrids.Count];
        announced = new AssetPlan[]?[microgrids.Count];
    }

    /// <summary>Its system cost, and the widest gap of any window.</summary>
    public static JointOptimum Run(Scenario scenario, int run) => new RollingOperator(scenario, run).Run();

    /// <summary>Eq. (E3): the value expected for a later period, once the present error is known.</summary>
    private static double Updated(
        ErrorModel? law,
        double forecastNow,
        double actualNow,
        double forecast,
        int periodsAhead
    )
    {
        double Spread(double value) => law is StandardDeviationError { Sd: null } relative ? relative.Spread(value) : 1;
        var score = Spread(forecastNow) > 0 ? (actualNow - forecastNow) / Spread(forecastNow) : 0;
        return periodsAhead == 0
            ? actualNow
            : forecast + (Spread(forecast) * score * Math.Pow(law?.Autocorrelation ?? 0, periodsAhead));
    }

    private JointOptimum Run()
    {
        var timeline = scenario.Timeline;
        var length = (int)Math.Round(WindowHours / timeline.Hours);
        var lastDayValues = microgrids.ConvertAll(_ => new List<EnergyByCarrier>());
        var windowPrices = new List<double>();
        var cost = 0.0;
        var gap = 0.0;
        for (var now = 0; now < timeline.Count; now++)
        {
            var window = new Horizon(timeline, now, Math.Min(length, timeline.Count - now));
            if (now == 0)
            {
                // A first look, in which the stores refill at any price below that of shedding, shows the usual price.
                var (first, sketch) = Plan(
                    window,
                    refillPrice: microgrids.Min(each => each.LowestSheddingCost(scenario.Market)) / 2
                );
                windowPrices.Add(MeanPrice(window, first, sketch));
            }

            var (model, solution) = Plan(window, (RefillFactor * Math.Abs(windowPrices.Average())) + 1);
            windowPrices.Add(MeanPrice(window, model, solution));
            cost += solution[model.CostIn(0)];
            gap = Math.Max(gap, solution.Gap);
            foreach (var (i, dispatch) in model.Dispatches.Index())
            {
                // A window's demand charge is only its estimate. The real one follows at the end.
                cost -= solution[dispatch.Peak?.Costs[0] ?? 0];
                Keep(i, dispatch.ReadAssets(solution), solution[dispatch.Export[0]]);
                if (now >= timeline.Days[^1].First)
                {
                    lastDayValues[i].Add(model.ValuesIn(0, solution, i));
                }

                if (now == timeline.Count - 1)
                {
                    var values = EnergyByCarrier.MeanOf(lastDayValues[i]);
                    cost -= dispatch.StorageAdjustment(solution, values.Electricity, values.Heat);
                }
            }
        }

        return new JointOptimum(cost + microgrids.Zip(kept, DemandChargeOf).Sum(), gap);
    }

    private double DemandChargeOf(Participant microgrid, Plan? whole) =>
        microgrid.DemandCharge is { } charge
            ? charge.Price
                * charge.BillingPeriods(scenario.Timeline).Sum(each => whole!.PeakImport(each.First, each.End))
            : 0;

    private static double MeanPrice(Horizon window, JointModel model, Solution solution) =>
        window.Map(t => model.ValuesIn(t, solution, microgrid: 0).Electricity).Average();

    private (JointModel Model, Solution Solution) Plan(Horizon window, double refillPrice)
    {
        var solver = scenario.Solver with { Gap = Math.Max(WindowGap, scenario.Solver.Gap) };
        var now = window.First;
        var scales = scenario.Network?.LoadScale is { Error: var law, Forecast: var forecast }
            ? window.Map(t => Math.Max(0, Updated(law, forecast[now], loadScales[now], forecast[now + t], t)))
            : [];
        return network.Solve(
            () => Build(window, refillPrice),
            window.Map(t => ExpectedOffer(now, t)),
            scales,
            solver.Limits
        );
    }

    private JointModel Build(Horizon window, double refillPrice)
    {
        var model = new JointModel(scenario, window);
        foreach (var (i, microgrid) in microgrids.Index())
        {
            double[][] inputs = [.. microgrid.Assets.Select((asset, a) => ExpectedInput(window, asset, i, a))];
            bool[][] outages =
            [
                .. microgrid.Assets.Select(
                    (asset, a) => ExpectedOutages(window, (asset as Equipment)?.Outage, draws[i].Outages[a])
                ),
            ];
            for (var a = 0; a < inputs.Length; a++)
            {
                inputs[a] = [.. inputs[a].Select((input, t) => outages[a][window.First + t] ? 0 : input)];
            }

            model.Add(
                microgrid,
                inputs,
                outages,
                kept[i],
                new Boundary
                {
                    RefillPrice = refillPrice,
                    Announced = announced[i],
                    PeakGuide = peakGuides[i],
                    Run = run,
                    CutOffs = ExpectedOutages(window, microgrid.Outage, cutOffs[i]),
                }
            );
        }

        return model;
    }

    private void Keep(int microgrid, AssetPlan[] window, double export)
    {
        var first = new Plan(
            Array.ConvertAll(window, asset => asset.Part(..1)),
            [export],
            [],
            [],
            new Prices([], []),
            [],
            []
        );
        kept[microgrid] = kept[microgrid]?.Then(first) ?? first;
        announced[microgrid] = Array.ConvertAll(window, asset => asset.Part(1..));
    }

    private double[] ExpectedInput(Horizon window, Asset asset, int microgrid, int a)
    {
        if (asset.Input is not { } input)
        {
            return [];
        }

        // An asset that is out shows nothing of its weather.
        var now = window.First;
        var forecast = forecasts[microgrid][a];
        var actual = draws[microgrid].Outages[a][now] ? forecast[now] : draws[microgrid].Inputs[a][now];
        return window.Map(t =>
            Math.Clamp(Updated(input.Series.Error, forecast[now], actual, forecast[now + t], t), 0, input.MaxPower)
        );
    }

    /// <summary>By the study's period. An outage is expected to last for its mean repair time from now.</summary>
    private bool[] ExpectedOutages(Horizon window, Outage? outage, bool[] actual)
    {
        var now = window.First;
        var repairPeriods = RepairPeriods(outage, now, actual[now]);
        return scenario.Timeline.Whole.Map(period =>
            period <= now ? actual[period] : period < now + repairPeriods || outage?.LeavesOut(period) == true
        );
    }

    private double RepairPeriods(Outage? outage, int now, bool isOut) =>
        isOut && !outage!.LeavesOut(now) ? Math.Round(outage.RepairHours / scenario.Timeline.Hours) : 0;

    private GridOffer ExpectedOffer(int now, int periodsAhead)
    {
        if (scenario.Grid is not { } grid || periodsAhead == 0)
        {
            return offers[now];
        }

        double Expected(UncertainSeries series, double actual) =>
            Updated(series.Error, series.Forecast[now], actual, series.Forecast[now + periodsAhead], periodsAhead);
        var price = Expected(grid.RealTimePrice ?? grid.DayAheadPrice, offers[now].WholesalePrice!.Value);
        var reservePrice = grid.ReservePrice is { } reserve
            ? Expected(reserve, offers[now].ReservePrice!.Value)
            : (double?)null;
        var offer = GridOffer.At(grid, scenario.Market, now + periodsAhead, price, reservePrice);
        return periodsAhead < RepairPeriods(grid.Outage, now, offers[now].IsOut) ? offer.Out() : offer;
    }
}
