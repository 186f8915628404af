using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Strategies;

/// <summary>Equally likely outcomes of a day's loads, weather and wholesale prices.</summary>
/// <param name="Count">How many.</param>
/// <param name="Inputs">By asset. An entry is null for an asset with no input.</param>
/// <param name="DayAheadPrice">It is null, like each price, if the grid has no such series.</param>
/// <param name="RealTimePrice">Per MWh.</param>
/// <param name="ReservePrice">Per MW per hour.</param>
internal sealed record DaySamples(
    int Count,
    SampledSeries?[] Inputs,
    SampledSeries? DayAheadPrice,
    SampledSeries? RealTimePrice,
    SampledSeries? ReservePrice
)
{
    public SampledSeries[] Physical => [.. Inputs.OfType<SampledSeries>()];

    public SampledSeries[] Prices => [.. new[] { DayAheadPrice, RealTimePrice, ReservePrice }.OfType<SampledSeries>()];

    /// <summary>The planner's own Latin hypercube sample.</summary>
    public static DaySamples Drawn(PlanningProblem problem, int count) =>
        From(problem, count, (series, name) =>
            SeriesSampler.LatinHypercube(problem.Setup.MonteCarlo.Seed, series, name, problem.Horizon, count)
        );

    /// <param name="problem">The day.</param>
    /// <param name="count">The number of samples.</param>
    /// <param name="draw">
    /// Gives a series' outcomes by period and then by sample, from the name of its random stream.
    /// </param>
    public static DaySamples From(PlanningProblem problem, int count, Func<UncertainSeries, string[], double[][]> draw)
    {
        double[][] Sample(UncertainSeries series, string[] name, Func<double, double> convert) =>
            Array.ConvertAll(draw(series, name), period => period.Select(convert).ToArray());

        SampledSeries? Input(Asset asset, int index)
        {
            if (asset.Input is not { } input)
            {
                return null;
            }

            var power = Sample(input.Series, ["asset", problem.Microgrid.Name, asset.Name], input.ToPower);
            return new SampledSeries(power, problem.Forecast.Inputs[index], Min: 0, input.MaxPower);
        }

        SampledSeries? Price(UncertainSeries? series, string key, double min, double max)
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

        var grid = problem.Setup.Grid;
        var rules = problem.Setup.Market;

        // If it stays out of the day-ahead market, that price must not even shape the reduction.
        var ignoresDayAhead = problem.Microgrid.Markets == Participation.RealTime && grid?.RealTimePrice is not null;
        return new DaySamples(
            count,
            [.. problem.Microgrid.Assets.Select(Input)],
            Price(ignoresDayAhead ? null : grid?.DayAheadPrice, "day_ahead_price", rules.PriceFloor, rules.PriceCap),
            Price(grid?.RealTimePrice, "real_time_price", rules.PriceFloor, rules.PriceCap),
            Price(grid?.ReservePrice, "reserve_price", 0, rules.MaxReservePrice)
        );
    }
}
