using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.Storage;

/// <summary>
/// What a store's content is worth for the rest of the day, at each level and after each period. One backward pass
/// over the expected prices finds it: worth before = the best of (earnings now + worth after).
/// </summary>
internal sealed class StorageValues
{
    private readonly ConcaveFunction[] dayAhead;
    private readonly ConcaveFunction[] realTime;
    private readonly double least;
    private readonly double most;
    private readonly double initial;
    private readonly double retention;
    private readonly Earnings earnings;
    private readonly Holding holding;

    /// <param name="least">The lowest level, in MWh.</param>
    /// <param name="most">The highest.</param>
    /// <param name="initial">Where each day's plan ends.</param>
    /// <param name="retention">The share of the content above the lowest level that a period leaves.</param>
    /// <param name="context">The expected prices.</param>
    /// <param name="earnings">What moving the content earns.</param>
    /// <param name="holding">What keeping it earns, if anything.</param>
    /// <param name="atDayEnd">The worth at a day's end, if the content is not carried over.</param>
    public StorageValues(
        double least, double most, double initial, double retention, OperatingContext context, Earnings earnings, Holding? holding = null, ConcaveFunction? atDayEnd = null)
    {
        (this.least, this.most, this.initial, this.retention) = (least, most, initial, retention);
        (this.earnings, this.holding) = (earnings, holding ?? ((_, worth) => worth));
        (dayAhead, realTime) = (new ConcaveFunction[context.Timeline.Count], new ConcaveFunction[context.Timeline.Count]);
        foreach (var day in context.Timeline.Days)
        {
            var atEnd = atDayEnd ?? WorthAtEnd(day, context.DayAheadValue);
            PassBackward(dayAhead, day, atEnd, context.DayAheadValue, penalty: 0);
            PassBackward(realTime, day, atEnd, context.RealTimeValue, context.DeviationPenalty);
        }
    }

    /// <summary>What a period earns against the content drawn, at a price and a penalty for leaving the planned power.</summary>
    public delegate ConcaveFunction Earnings(int period, double price, double penalty);

    /// <summary>Adds what the content earns in a period just by being there, such as reserve, to a curve against the level.</summary>
    public delegate ConcaveFunction Holding(int period, ConcaveFunction worth);

    /// <summary>The worth against the level at the period's end.</summary>
    public ConcaveFunction After(int period, bool isRealTime) => (isRealTime ? realTime : dayAhead)[period];

    private void PassBackward(ConcaveFunction[] worth, Horizon day, ConcaveFunction atEnd, double[] prices, double penalty)
    {
        worth[day.End - 1] = atEnd;
        for (var t = day.End - 1; t > day.First; t--)
        {
            worth[t - 1] = holding(t, worth[t]).SharedWith(earnings(t, prices[t], penalty)).Within(least, most).Stretched(least, 1 / retention).Within(least, most);
        }
    }

    /// <summary>
    /// The accounts value what is left at the day's mean price. Taken at face value, that would fill or drain the
    /// store every night to game the accounts. So a surplus is worth no more than it would cost to get at the
    /// expected prices, and a deficit costs no less than it would bring.
    /// </summary>
    private ConcaveFunction WorthAtEnd(Horizon day, double[] prices)
    {
        var earnedSoFar = new ConcaveFunction(initial, []);
        for (var t = day.First; t < day.End; t++)
        {
            earnedSoFar = earnedSoFar.Stretched(least, retention).SharedWith(earnings(t, prices[t], 0).Mirrored()).Within(least, most);
            earnedSoFar = t < day.End - 1 ? holding(t, earnedSoFar) : earnedSoFar;
        }

        var mean = prices[day.First..day.End].Average();
        var nearby = 1e-7 * (most - least);
        double CostAt(double level) => -earnedSoFar.SlopeAt(level) is var cost && double.IsFinite(cost) ? cost : mean;
        return new ConcaveFunction(least, [
            (initial - least, Math.Max(mean, CostAt(initial - nearby))),
            (most - initial, Math.Min(mean, CostAt(initial + nearby)))]);
    }
}
