using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.Storage;

/// <summary>
/// What a store's content is worth for the rest of the day, at each level and after each period. One backward pass
/// over the expected prices finds it: worth before = the best of (earnings now + worth after).
/// </summary>
internal sealed class StoreValuation
{
    private readonly ConcaveCurve[] dayAhead;
    private readonly ConcaveCurve[] realTime;
    private readonly double least;
    private readonly double most;
    private readonly double initial;
    private readonly Earnings earnings;
    private readonly Holding holding;

    public StoreValuation(double least, double most, double initial, OperatingContext context, Earnings earnings, Holding holding)
    {
        (this.least, this.most, this.initial, this.earnings, this.holding) = (least, most, initial, earnings, holding);
        (dayAhead, realTime) = (new ConcaveCurve[context.Timeline.Count], new ConcaveCurve[context.Timeline.Count]);
        foreach (var day in context.Timeline.Days)
        {
            var atEnd = WorthAtEnd(day, context.DayAheadValue);
            PassBackward(dayAhead, day, atEnd, context.DayAheadValue, penalty: 0);
            PassBackward(realTime, day, atEnd, context.RealTimeValue, context.Rules.DeviationPenalty);
        }
    }

    /// <summary>What a period earns against the content drawn, at a price and a penalty for leaving the planned power.</summary>
    public delegate ConcaveCurve Earnings(int period, double price, double penalty);

    /// <summary>Adds what the content earns in a period just by being there, such as reserve, to a curve against the level.</summary>
    public delegate ConcaveCurve Holding(int period, ConcaveCurve worth);

    /// <summary>The worth against the level at the period's end.</summary>
    public ConcaveCurve After(int period, bool isRealTime) => (isRealTime ? realTime : dayAhead)[period];

    private void PassBackward(ConcaveCurve[] worth, Horizon day, ConcaveCurve atEnd, double[] prices, double penalty)
    {
        worth[day.End - 1] = atEnd;
        for (var t = day.End - 1; t > day.First; t--)
        {
            worth[t - 1] = holding(t, worth[t]).SharedWith(earnings(t, prices[t], penalty)).Within(least, most);
        }
    }

    /// <summary>
    /// The accounts value what is left at the day's mean price. Taken at face value, that would fill or drain the
    /// store every night to game the accounts. So a surplus is worth no more than it would cost to get at the
    /// expected prices, and a deficit costs no less than it would bring.
    /// </summary>
    private ConcaveCurve WorthAtEnd(Horizon day, double[] prices)
    {
        var earnedSoFar = new ConcaveCurve(initial, []);
        for (var t = day.First; t < day.End; t++)
        {
            earnedSoFar = earnedSoFar.SharedWith(earnings(t, prices[t], 0).Mirrored()).Within(least, most);
            earnedSoFar = t < day.End - 1 ? holding(t, earnedSoFar) : earnedSoFar;
        }

        var mean = prices[day.First..day.End].Average();
        var nearby = 1e-7 * (most - least);
        return new ConcaveCurve(least, [
            (initial - least, Math.Max(mean, -earnedSoFar.SlopeAt(initial - nearby))),
            (most - initial, Math.Min(mean, -earnedSoFar.SlopeAt(initial + nearby)))]);
    }
}
