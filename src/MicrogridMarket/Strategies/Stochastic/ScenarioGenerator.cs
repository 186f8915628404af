using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Statistics;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Strategies;

/// <summary>A future at real-time prices, with the day-ahead offers that came before it.</summary>
internal sealed record TwoStageScenario(PlanningScenario RealTime, GridOffer[] DayAhead);

/// <summary>A planner's own sample of tomorrow's prices, loads and weather.</summary>
internal sealed class ScenarioGenerator
{
    private readonly PlanningProblem problem;
    private readonly int samples;
    private readonly Quantity?[] inputs;
    private readonly Quantity? dayAhead;
    private readonly Quantity? realTime;
    private readonly Quantity? reserve;

    public ScenarioGenerator(PlanningProblem problem, int samples)
    {
        (this.problem, this.samples) = (problem, samples);
        var (setup, day, rules) = (problem.Setup, problem.Horizon, problem.Setup.Market);
        Quantity Draw(UncertainSeries series, string[] name, Func<double, double> convert, double[] forecast, double least, double most) => new(
            Array.ConvertAll(SeriesSampler.LatinHypercube(setup.MonteCarlo.Seed, series, name, day, samples), period => Array.ConvertAll(period, value => convert(value))), forecast, least, most);
        Quantity? Price(UncertainSeries? series, string key, double least, double most) => series is null ? null : Draw(
            series, ["grid", key], price => Math.Clamp(price, least, most), [.. series.Forecast.Over(day).Select(price => Math.Clamp(price, least, most))], least, most);

        inputs = [.. problem.Microgrid.Assets.Select((asset, a) => asset.Input is not { } input
            ? null
            : Draw(input.Series, ["asset", problem.Microgrid.Name, asset.Name], input.ToPower, problem.Forecast.Inputs[a], 0, input.MaxPower))];
        realTime = Price(setup.Grid?.RealTimePrice, "real_time_price", rules.PriceFloor, rules.PriceCap);
        reserve = Price(setup.Grid?.ReservePrice, "reserve_price", 0, rules.MaxReservePrice);

        // To one that stays out of the day-ahead market, that price must not even shape the reduction.
        dayAhead = problem.Microgrid.Markets == Participation.RealTime && realTime is not null
            ? null
            : Price(setup.Grid?.DayAheadPrice, "day_ahead_price", rules.PriceFloor, rules.PriceCap);
    }

    /// <summary>The one outcome in which every forecast comes true.</summary>
    public TwoStageScenario Forecast => Build(1, quantity => quantity.Forecast);

    /// <summary>Keeps a few samples to stand for all.</summary>
    public TwoStageScenario[] Reduce(int count)
    {
        // Prices as a group count as much in the distance as loads and weather do.
        Quantity[][] groups = [[.. inputs.OfType<Quantity>()], [.. new[] { dayAhead, realTime, reserve }.OfType<Quantity>()]];
        var axes = groups.SelectMany(group =>
        {
            var periods = group.SelectMany(quantity => quantity.Samples).Where(values => values.Max() > values.Min()).ToList();
            var size = Math.Sqrt(periods.Sum(MathNet.Numerics.Statistics.ArrayStatistics.PopulationVariance));
            return periods.Select(values => Array.ConvertAll(values, value => value / size));
        }).ToList();
        if (axes.Count == 0)
        {
            return [Forecast];
        }

        var kept = BackwardReduction.Reduce([.. Enumerable.Range(0, samples).Select(k => axes.Select(axis => axis[k]).ToArray())], count);
        var centred = groups.SelectMany(group => group).ToDictionary(quantity => quantity, quantity => quantity.Centred(kept));
        return [.. kept.Select((each, s) => Build(each.Probability, quantity => Array.ConvertAll(centred[quantity], period => period[s])))];
    }

    private TwoStageScenario Build(double probability, Func<Quantity, double[]> pathOf)
    {
        var reservePrices = reserve is null ? null : pathOf(reserve);
        GridOffer[] Offers(Quantity? price) => price is null
            ? problem.ForecastOffers
            : [.. pathOf(price).Select((wholesale, t) => GridOffer.At(problem.Setup.Grid!, problem.Setup.Market, wholesale, reservePrices?[t]))];
        return new TwoStageScenario(new PlanningScenario(probability, [.. inputs.Select(input => input is null ? [] : pathOf(input))], Offers(realTime ?? dayAhead)), Offers(dayAhead));
    }

    /// <param name="Samples">By period, and then by sample.</param>
    /// <param name="Forecast">By period.</param>
    /// <param name="Least">The lowest value that it can take.</param>
    /// <param name="Most">The highest.</param>
    private sealed record Quantity(double[][] Samples, double[] Forecast, double Least, double Most)
    {
        /// <summary>The kept samples, shifted so that their mean is the forecast. Reduction moves it, and a plan would trade on that as if it were real.</summary>
        public double[][] Centred((int Index, double Probability)[] kept) => [.. Samples.Select((period, t) =>
        {
            var values = Array.ConvertAll(kept, each => period[each.Index]);
            for (var pass = 0; pass < 200 && Forecast[t] - Weighted.Sum(values, kept.Select(each => each.Probability)) is var shift && Math.Abs(shift) > 1e-12; pass++)
            {
                values = Array.ConvertAll(values, value => Math.Clamp(value + shift, Least, Most));
            }

            return values;
        })];
    }
}
