using MicrogridMarket.Markets;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>Turns samples of a day into planning scenarios.</summary>
internal sealed class ScenarioGenerator(PlanningProblem problem, DaySamples samples)
{
    /// <summary>The one scenario in which every forecast comes true.</summary>
    public TwoStageScenario Forecast => Build(probability: 1, series => series.Forecast);

    /// <summary>One sample, as if it were certain.</summary>
    public TwoStageScenario Sample(int index) =>
        Build(probability: 1, series => series.PathOf(index)) with
        {
            Sample = index,
        };

    /// <summary>A guess at what a plan earns in each sample, which serves to rank them.</summary>
    public double[] RoughProfits(Plan plan) =>
        [.. Enumerable.Range(0, samples.Count).Select(k => Sample(k).ProfitWithoutRecourse(problem, plan))];

    /// <summary>Keeps a few samples to stand for all.</summary>
    /// <param name="count">How many.</param>
    /// <param name="profits">By sample. They tell the worst days from the others.</param>
    /// <param name="tail">The share of the days that count as the worst.</param>
    public TwoStageScenario[] Reduce(int count, double[] profits, double tail)
    {
        // The prices together count as much in the distance as the loads and the weather together.
        double[][] coordinates = [.. Normalised(samples.Physical), .. Normalised(samples.Prices)];
        if (coordinates.Length == 0 && profits.Min() == profits.Max())
        {
            return [Forecast];
        }

        coordinates = coordinates.Length == 0 ? [profits] : coordinates;
        double[][] points =
        [
            .. Enumerable.Range(0, samples.Count).Select(k => Array.ConvertAll(coordinates, values => values[k])),
        ];
        var strata = StratifiedReduction.Reduce(points, profits, count, tail);
        var reduced = samples
            .Physical.Concat(samples.Prices)
            .ToDictionary(series => series, series => series.ReducedTo(strata));
        TwoStageScenario ScenarioOf((int Sample, int Weight) kept, int s) =>
            Build((double)kept.Weight / samples.Count, series =>
                Array.ConvertAll(reduced[series], period => period[s])
            ) with
            {
                Sample = kept.Sample,
            };
        return [.. strata.SelectMany(stratum => stratum.Kept).Select(ScenarioOf)];
    }

    /// <summary>The samples of each uncertain period of some series, scaled so that their variances sum to 1.</summary>
    private static IEnumerable<double[]> Normalised(SampledSeries[] group)
    {
        var periods = group.SelectMany(series => series.Samples).Where(values => values.Max() > values.Min()).ToList();
        var scale = Math.Sqrt(periods.Sum(MathNet.Numerics.Statistics.ArrayStatistics.PopulationVariance));
        return periods.Select(values => Array.ConvertAll(values, value => value / scale));
    }

    private TwoStageScenario Build(double probability, Func<SampledSeries, double[]> pathOf)
    {
        var setup = problem.Setup;
        var reservePrices = samples.ReservePrice is null ? null : pathOf(samples.ReservePrice);
        GridOffer OfferAt(double wholesale, int t) =>
            problem.AtBus(
                GridOffer.At(setup.Grid!, setup.Market, problem.Horizon.First + t, wholesale, reservePrices?[t]),
                t
            );
        GridOffer[] Offers(SampledSeries? price) =>
            price is null ? problem.ForecastOffers : [.. pathOf(price).Select(OfferAt)];

        double[][] power = [.. samples.Inputs.Select(input => input is null ? [] : pathOf(input))];
        return new TwoStageScenario(
            new PlanningScenario(probability, power, Offers(samples.RealTimePrice ?? samples.DayAheadPrice))
            {
                IsDayAheadBid = false,
            },
            Offers(samples.DayAheadPrice)
        );
    }
}
