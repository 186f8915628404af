using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Statistics;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Turns rehearsals into planning scenarios, day after day. Each has its rehearsal's outages, local prices and
/// neighbours. The microgrid draws its own loads, weather and outages again, from the rehearsals' seed.
/// </summary>
internal sealed class RehearsedDays(MarketSetup setup, Microgrid microgrid, Rehearsal rehearsal, bool hasNeighbours)
{
    // Trading more with its neighbours than it did costs this share of the typical local price.
    private const double RelativeSpread = 0.1;

    // A flow within this many MW of the feeder's limit binds.
    private const double FlowTolerance = 1e-6;

    // The forecasts join the scenarios with this probability, so that the plan still keeps its part in pre-dispatch.
    private const double ForecastProbability = 1e-3;

    private readonly Dictionary<string, SeriesSampler> samplers = [];
    private readonly AssetDraws draws = AssetDraws.ForPlanning(setup, microgrid, rehearsal.Count);
    private readonly double[] expectedSpreads = ExpectedSpreads.From(setup, rehearsal);

    /// <summary>The days must be asked for in order.</summary>
    public TwoStageScenario[] Scenarios(PlanningProblem problem, int day, int count, double tail)
    {
        var today = problem.Horizon;
        var generator = new ScenarioGenerator(
            problem,
            DaySamples.From(problem, rehearsal.Count, (series, name) => Draw(series, name, today))
        );
        var outages = today.Map(_ => NextOutages());
        var periods = today.Map(t => rehearsal.In(today.First + t));
        TwoStageScenario AsRehearsed(TwoStageScenario scenario)
        {
            var k = scenario.Sample;
            var met = today.Map(t => periods[t][k]);
            var drawn = generator.Sample(k);
            var realTime = scenario.RealTime with
            {
                Outages = [.. microgrid.Assets.Select((_, a) => today.Map(t => outages[t][a][k]))],
                Outlook = hasNeighbours ? OutlookOf(problem, scenario, drawn, met) : null,
                AllowsViolations = true,
            };
            double Premium(int t) => hasNeighbours ? met[t].DayAheadPrice - met[t].RealTimePrice - drawn.Spreads[t] : 0;
            return scenario with { RealTime = realTime, Spreads = today.Map(t => scenario.Spreads[t] + Premium(t)) };
        }

        var scenarios = Array.ConvertAll(generator.Reduce(count, rehearsal.ProfitsOn(day), tail), AsRehearsed);
        return hasNeighbours ? WithExpectedSpreads(today, WithForecast(scenarios, generator.Forecast)) : scenarios;
    }

    private static TwoStageScenario[] WithForecast(TwoStageScenario[] scenarios, TwoStageScenario forecast) =>
        [
            .. scenarios.Select(each =>
                each with
                {
                    RealTime = each.RealTime with
                    {
                        Probability = (1 - ForecastProbability) * each.RealTime.Probability,
                    },
                }
            ),
            forecast with
            {
                RealTime = forecast.RealTime with { Probability = ForecastProbability },
                MustKeepOutlook = true,
            },
        ];

    /// <summary>The mean spread of a few scenarios is mostly chance, and a plan would trade on it.</summary>
    private TwoStageScenario[] WithExpectedSpreads(Horizon today, TwoStageScenario[] scenarios)
    {
        var means = Weighted.Sum(
            scenarios.Select(each => each.Spreads),
            scenarios.Select(each => each.RealTime.Probability)
        );
        return Array.ConvertAll(scenarios, each =>
            each with
            {
                Spreads = today.Map(t => each.Spreads[t] - means[t] + expectedSpreads[today.First + t]),
            }
        );
    }

    /// <summary>
    /// The neighbours keep their position, so the microgrid meets the rest of the feeder's room as it was.
    /// </summary>
    private MarketOutlook OutlookOf(
        PlanningProblem problem,
        TwoStageScenario reduced,
        TwoStageScenario drawn,
        RehearsedPeriod[] met
    )
    {
        var today = problem.Horizon;
        var firstImport = (reduced.Sample * setup.Timeline.Count) + today.First;
        var imports = rehearsal.GridImports[firstImport..(firstImport + today.Count)];

        var buses = problem.Outlook.Buses;
        imports = buses.Length == 0 ? imports : today.Map(t => imports[t] / buses[t].DeliveryFactor);

        // On a network, the grid was out of reach if the rehearsal's price at this bus was not the grid's.
        bool ReachedGrid(int t) =>
            !setup.HasNetworkEffects
            || (
                met[t].RealTimePrice >= drawn.RealTime.GridOffers[t].ExportPrice - setup.Market.Tick
                && met[t].RealTimePrice <= drawn.RealTime.GridOffers[t].ImportPrice + setup.Market.Tick
            );

        // Reduction has moved the wholesale price, and the local price follows wherever the feeder has room.
        double EnergyPrice(int t)
        {
            var offer = reduced.RealTime.GridOffers[t];
            var mayImport = imports[t] < offer.ImportLimit - FlowTolerance && ReachedGrid(t);
            var mayExport = -imports[t] < offer.ExportLimit - FlowTolerance && ReachedGrid(t);
            var move =
                mayImport && mayExport ? offer.WholesalePrice - drawn.RealTime.GridOffers[t].WholesalePrice ?? 0 : 0;
            var price = met[t].RealTimePrice + move;
            price = mayImport ? Math.Min(price, offer.ImportPrice) : price;
            return mayExport ? Math.Max(price, offer.ExportPrice) : price;
        }

        BusOutlook AtBus(int t) =>
            (buses.Length > 0 && ReachedGrid(t) ? buses[t] : default) with
            {
                GridTrade = -imports[t],
            };

        var prices = new Prices(today.Map(EnergyPrice), today.Map(t => met[t].RealTimeReservePrice));
        var toNeighbours = today.Map(t => met[t].RealTimeEnergy + imports[t]);
        return new MarketOutlook(FeederShare: 1, toNeighbours, setup.Market.ReserveRequirement.Over(today), prices)
        {
            Buses = setup.HasNetworkEffects ? today.Map(AtBus) : [],
            RecommitmentSpread =
                setup.Market.Tick
                + (RelativeSpread * prices.Energy.Select(Math.Abs).Order().ElementAt(today.Count / 2)),
        };
    }

    private double[][] Draw(UncertainSeries series, string[] name, Horizon today)
    {
        var key = string.Join('\0', name);
        if (!samplers.TryGetValue(key, out var sampler))
        {
            sampler = SeriesSampler.ForStudy(
                setup.Timeline,
                setup.MonteCarlo,
                series,
                name,
                firstRun: 0,
                rehearsal.Count,
                isForPlanning: true
            );
            samplers[key] = sampler;
        }

        return today.Map(_ =>
        {
            var outcomes = new double[rehearsal.Count];
            sampler.DrawNext(outcomes);
            return outcomes;
        });
    }

    /// <summary>By asset, and then by rehearsal.</summary>
    private bool[][] NextOutages()
    {
        draws.Advance();
        return
        [
            .. microgrid.Assets.Select(
                (_, a) => Enumerable.Range(0, rehearsal.Count).Select(k => draws.IsOut(a, k)).ToArray()
            ),
        ];
    }
}
