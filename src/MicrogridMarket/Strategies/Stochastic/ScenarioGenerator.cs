using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Statistics;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Strategies;

/// <summary>A planning scenario at real-time prices, with the day-ahead offers that came before it.</summary>
internal sealed record TwoStageScenario(PlanningScenario RealTime, GridOffer[] DayAhead);

/// <summary>
/// Draws a planner's own sample of tomorrow's prices, loads and weather, and reduces it to a few scenarios.
/// </summary>
internal sealed class ScenarioGenerator
{
    private readonly PlanningProblem problem;
    private readonly int samples;

    // Each of these is null where the microgrid, or the grid, has no such series.
    private readonly SampledSeries?[] inputs;
    private readonly SampledSeries? dayAheadPrice;
    private readonly SampledSeries? realTimePrice;
    private readonly SampledSeries? reservePrice;

    public ScenarioGenerator(PlanningProblem problem, int samples)
    {
        this.problem = problem;
        this.samples = samples;
        var grid = problem.Setup.Grid;
        var rules = problem.Setup.Market;
        inputs = [.. problem.Microgrid.Assets.Select(SampleInput)];
        realTimePrice = SamplePrice(grid?.RealTimePrice, "real_time_price", rules.PriceFloor, rules.PriceCap);
        reservePrice = SamplePrice(grid?.ReservePrice, "reserve_price", 0, rules.MaxReservePrice);

        // If it stays out of the day-ahead market, that price must not even shape the reduction.
        var ignoresDayAhead = problem.Microgrid.Markets == Participation.RealTime && realTimePrice is not null;
        dayAheadPrice = ignoresDayAhead
            ? null
            : SamplePrice(grid?.DayAheadPrice, "day_ahead_price", rules.PriceFloor, rules.PriceCap);
    }

    /// <summary>The one scenario in which every forecast comes true.</summary>
    public TwoStageScenario Forecast => Build(probability: 1, series => series.Forecast);

    /// <summary>Keeps a few samples to stand for all.</summary>
    public TwoStageScenario[] Reduce(int count)
    {
        // The prices together count as much in the distance as the loads and the weather together.
        SampledSeries[] physical = [.. inputs.OfType<SampledSeries>()];
        SampledSeries[] prices = [.. new[] { dayAheadPrice, realTimePrice, reservePrice }.OfType<SampledSeries>()];
        double[][] coordinates = [.. Normalised(physical), .. Normalised(prices)];
        if (coordinates.Length == 0)
        {
            return [Forecast];
        }

        double[][] points =
        [
            .. Enumerable.Range(0, samples).Select(k => Array.ConvertAll(coordinates, values => values[k])),
        ];
        var kept = BackwardReduction.Reduce(points, count);
        var centred = physical.Concat(prices).ToDictionary(series => series, series => series.Centred(kept));
        return
        [
            .. kept.Select(
                (each, s) => Build(each.Probability, series => Array.ConvertAll(centred[series], period => period[s]))
            ),
        ];
    }

    /// <summary>The samples of each uncertain period of some series, scaled so that their variances sum to 1.</summary>
    private static IEnumerable<double[]> Normalised(SampledSeries[] group)
    {
        var periods = group.SelectMany(series => series.Samples).Where(values => values.Max() > values.Min()).ToList();
        var scale = Math.Sqrt(periods.Sum(MathNet.Numerics.Statistics.ArrayStatistics.PopulationVariance));
        return periods.Select(values => Array.ConvertAll(values, value => value / scale));
    }

    private SampledSeries? SampleInput(Asset asset, int index)
    {
        if (asset.Input is not { } input)
        {
            return null;
        }

        var power = Sample(input.Series, ["asset", problem.Microgrid.Name, asset.Name], input.ToPower);
        return new SampledSeries(power, problem.Forecast.Inputs[index], Min: 0, input.MaxPower);
    }

    private SampledSeries? SamplePrice(UncertainSeries? series, string key, double min, double max)
    {
        double Clip(double price) => Math.Clamp(price, min, max);
        return series is null
            ? null
            : new SampledSeries(
                Sample(series, ["grid", key], Clip),
                [.. series.Forecast.Over(problem.Horizon).Select(Clip)],
                min,
                max
            );
    }

    private double[][] Sample(UncertainSeries series, string[] name, Func<double, double> convert)
    {
        var outcomes = SeriesSampler.LatinHypercube(
            problem.Setup.MonteCarlo.Seed,
            series,
            name,
            problem.Horizon,
            samples
        );
        return Array.ConvertAll(outcomes, period => period.Select(convert).ToArray());
    }

    private TwoStageScenario Build(double probability, Func<SampledSeries, double[]> pathOf)
    {
        var setup = problem.Setup;
        var reservePrices = reservePrice is null ? null : pathOf(reservePrice);
        GridOffer[] Offers(SampledSeries? price) =>
            price is null
                ? problem.ForecastOffers
                :
                [
                    .. pathOf(price)
                        .Select(
                            (wholesale, t) => GridOffer.At(setup.Grid!, setup.Market, wholesale, reservePrices?[t])
                        ),
                ];

        double[][] power = [.. inputs.Select(input => input is null ? [] : pathOf(input))];
        return new TwoStageScenario(
            new PlanningScenario(probability, power, Offers(realTimePrice ?? dayAheadPrice)) { IsDayAheadBid = false },
            Offers(dayAheadPrice)
        );
    }

    /// <param name="Samples">By period, and then by sample.</param>
    /// <param name="Forecast">By period.</param>
    /// <param name="Min">The lowest value that it can take.</param>
    /// <param name="Max">The highest.</param>
    private sealed record SampledSeries(double[][] Samples, double[] Forecast, double Min, double Max)
    {
        // Clipping undoes a part of each shift, so the shift is repeated until the mean is this close, or this often.
        private const double MeanTolerance = 1e-12;
        private const int MaxShifts = 200;

        /// <summary>
        /// The kept samples, shifted so that their mean is the forecast. Reduction moves the mean, and a plan would
        /// trade on that error.
        /// </summary>
        public double[][] Centred((int Index, double Probability)[] kept) =>
            [
                .. Samples.Select(
                    (period, t) =>
                    {
                        var values = Array.ConvertAll(kept, each => period[each.Index]);
                        for (var pass = 0; pass < MaxShifts; pass++)
                        {
                            var shift = Forecast[t] - Weighted.Sum(values, kept.Select(each => each.Probability));
                            if (Math.Abs(shift) <= MeanTolerance)
                            {
                                break;
                            }

                            values = Array.ConvertAll(values, value => Math.Clamp(value + shift, Min, Max));
                        }

                        return values;
                    }
                ),
            ];
    }
}
