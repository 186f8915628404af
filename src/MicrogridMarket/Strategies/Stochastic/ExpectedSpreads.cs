using MathNet.Numerics.Statistics;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>What rehearsals say of the local day-ahead price less the real-time one: eq. (T9).</summary>
internal static class ExpectedSpreads
{
    // An estimate within this many standard errors of the wholesale forecast is taken to be that forecast.
    private const double StandardErrors = 2;

    /// <summary>By period. The wholesale spread, whose mean is known, serves as a control variate.</summary>
    public static double[] From(MarketSetup setup, Rehearsal rehearsal)
    {
        var grid = new GridDraws(setup, firstRun: 0, rehearsal.Count, isForPlanning: true);
        return setup.Timeline.Whole.Map(t =>
        {
            var (dayAhead, realTime) = grid.Next();
            var forecast = -setup.RealTimeSpread(t);
            double[] surprises =
            [
                .. dayAhead.Zip(realTime, (forward, spot) =>
                    (forward.WholesalePrice - spot.WholesalePrice ?? 0) - forecast
                ),
            ];
            var local = Array.ConvertAll(rehearsal.In(t), met => met.DayAheadPrice - met.RealTimePrice);
            var variance = ArrayStatistics.PopulationVariance(surprises);
            var slope = variance > 0 ? ArrayStatistics.PopulationCovariance(local, surprises) / variance : 0;
            double[] controlled = [.. local.Zip(surprises, (spread, surprise) => spread - (slope * surprise))];
            var error = ArrayStatistics.PopulationStandardDeviation(controlled) / Math.Sqrt(controlled.Length);
            return Math.Abs(controlled.Average() - forecast) > StandardErrors * error ? controlled.Average() : forecast;
        });
    }
}
