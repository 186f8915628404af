using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Strategies;

/// <summary>Fits a plan's day-ahead bids to the deviations and the prices that its rehearsals showed.</summary>
internal sealed class HedgeFitter(MarketSetup setup, Plan plan, Rehearsal rehearsal)
{
    // A position is chosen among the deviations at this many equal steps of probability.
    private const int Quantiles = 40;

    // A hedge must gain more than this much money, so that rounding alone makes none.
    private const double NegligibleGain = 1e-9;

    private readonly Hedge[] hedges = plan.Hedges.Length > 0 ? [.. plan.Hedges] : new Hedge[setup.Timeline.Count];

    /// <summary>
    /// Eq. (T10): moves each period's position in turn, for the best mean profit less a multiple of its standard
    /// deviation. The few rehearsals in the tail could not fit so many positions, so the multiple is that of a normal
    /// profit's CVaR.
    /// </summary>
    public Plan? WithPositions(double cvarWeight, double tail)
    {
        var aversion = tail < 1 ? cvarWeight * Normal.PDF(0, 1, Normal.InvCDF(0, 1, tail)) / tail : 0;
        var spreads = ExpectedSpreads.From(setup, rehearsal);
        var variance = ArrayStatistics.PopulationVariance(rehearsal.Profits);
        foreach (var (index, day) in setup.Timeline.Days.Index())
        {
            // Other days add only noise to a position's covariance with the profit, so their variance stays as it is.
            var profits = rehearsal.ProfitsOn(index);
            var ofOtherDays = Math.Max(0, variance - ArrayStatistics.PopulationVariance(profits));
            double Risk(double[] outcomes) =>
                aversion * Math.Sqrt(ofOtherDays + ArrayStatistics.PopulationVariance(outcomes));
            for (var period = day.First; period < day.End; period++)
            {
                profits = MovePosition(period, spreads[period], profits, Risk);
            }

            variance = ofOtherDays + ArrayStatistics.PopulationVariance(profits);
        }

        return Revised();
    }

    /// <summary>
    /// Reserve that is not sold day-ahead can still be sold in real time, so it asks at least that mean price.
    /// </summary>
    public Plan? WithReserveFloors()
    {
        for (var period = 0; period < hedges.Length; period++)
        {
            var met = rehearsal.In(period);
            var premium = Array.ConvertAll(met, each => each.RealTimeReservePrice - each.DayAheadReservePrice);
            if (Estimate.Of(premium, new RunDesign(IsRandom: false)).Ci95![0] > setup.Market.Tick)
            {
                hedges[period] = hedges[period] with { ReserveFloor = met.Average(each => each.RealTimeReservePrice) };
            }
        }

        return Revised();
    }

    private Plan? Revised() =>
        hedges.Index().All(each => each.Item == plan.Hedges.ElementAtOrDefault(each.Index))
            ? null
            : plan with
            {
                Hedges = hedges,
            };

    /// <summary>Returns the day's profits with the position moved.</summary>
    private double[] MovePosition(int period, double expectedSpread, double[] profits, Func<double[], double> risk)
    {
        var met = rehearsal.In(period);
        var penalty = setup.Market.DeviationPenalty;
        var deviations = Array.ConvertAll(met, each => each.RealTimeEnergy - each.DayAheadEnergy);
        var correction = expectedSpread - met.Average(each => each.DayAheadPrice - each.RealTimePrice);
        double[] ProfitsWith(double shift)
        {
            var shifted = new double[met.Length];
            for (var k = 0; k < met.Length; k++)
            {
                var arbitrage = shift * (met[k].DayAheadPrice - met[k].RealTimePrice + correction);
                var savedPenalty = penalty * (Math.Abs(deviations[k]) - Math.Abs(deviations[k] - shift));
                shifted[k] = profits[k] + (setup.Timeline.Hours * (arbitrage + savedPenalty));
            }

            return shifted;
        }

        double Objective(double shift) => ProfitsWith(shift) is var outcomes ? outcomes.Average() - risk(outcomes) : 0;

        double[] rising = [.. deviations.Order()];
        var best = Enumerable
            .Range(0, Quantiles)
            .Select(step => rising[(int)((step + 0.5) / Quantiles * rising.Length)])
            .Distinct()
            .MaxBy(Objective);
        if (Math.Abs(best) <= Block.Tolerance || Objective(best) <= Objective(0) + NegligibleGain)
        {
            return profits;
        }

        var energy = hedges[period].Energy + best;
        hedges[period] = hedges[period] with { Energy = energy, Price = LimitPrice(met, isSale: energy > 0) };
        return ProfitsWith(best);
    }

    /// <summary>The hedge is traded at every rehearsed day-ahead price, and given up a penalty beyond them.</summary>
    private double LimitPrice(RehearsedPeriod[] met, bool isSale)
    {
        var margin = setup.Market.DeviationPenalty + setup.Market.Tick;
        var realTime = met.Average(each => each.RealTimePrice);
        return isSale
            ? Math.Min(realTime, met.Min(each => each.DayAheadPrice)) - margin
            : Math.Max(realTime, met.Max(each => each.DayAheadPrice)) + margin;
    }
}
