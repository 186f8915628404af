namespace MicrogridMarket.Markets;

/// <summary>
/// <see cref="PriceRule"/> for a <see cref="NodalBook"/>. A tie whose entry is not really divided leaves the prices
/// free to move in one direction. The plain rule chooses a point of that range, for one such direction after another.
/// </summary>
internal sealed class NodalPriceRule(NodalBook book)
{
    // A profit that moves by less than this against another, as the prices move by one, does not move.
    private const double LeastGain = 1e-9;

    private double[] placeMoves = [];

    /// <summary>Moves the prices along a direction, as far as the rule says.</summary>
    /// <param name="direction">By row.</param>
    /// <param name="prices">By row.</param>
    /// <param name="placePrices">The same by place.</param>
    public void Choose(ReadOnlySpan<double> direction, Span<double> prices, ref double[] placePrices)
    {
        book.Spread(direction, ref placeMoves);
        var back = (Distance: double.PositiveInfinity, IsNoBid: true);
        var forth = back;
        foreach (ref var entry in book.Entries)
        {
            var profits = entry.Worth(placePrices, prices[NodalBook.ReserveRow], lessCost: true);
            var moves = entry.Worth(placeMoves, direction[NodalBook.ReserveRow], lessCost: false);
            for (var chosen = 0; chosen < Uses.Count && entry.Size > 0; chosen++)
            {
                for (var other = 0; other < Uses.Count && entry.Shares[chosen] > 0; other++)
                {
                    var gain = moves[other] - moves[chosen];
                    ref var end = ref gain > 0 ? ref forth : ref back;
                    var distance = double.MaxNative(0, profits[chosen] - profits[other]) / Math.Abs(gain);
                    if (Math.Abs(gain) > LeastGain && distance < end.Distance)
                    {
                        // An end of the range tells nothing about cost if a firm block or a penalty sets it.
                        end = (
                            distance,
                            Priorities.IsFirm(entry.Priority)
                                || (entry.Priority == Priorities.Shortfall && entry.EnergyCost != 0)
                        );
                    }
                }
            }
        }

        var move = (back.IsNoBid, forth.IsNoBid) switch
        {
            (true, true) => Math.Clamp(TowardsZero(direction, prices), -back.Distance, forth.Distance),
            (true, false) => forth.Distance,
            (false, true) => -back.Distance,
            _ => (forth.Distance - back.Distance) / 2,
        };
        for (var row = 0; row < prices.Length; row++)
        {
            prices[row] += move * direction[row];
        }

        book.Spread(prices, ref placePrices);
    }

    /// <summary>The move that brings the rows' prices nearest to 0.</summary>
    private static double TowardsZero(ReadOnlySpan<double> direction, ReadOnlySpan<double> prices)
    {
        var along = 0.0;
        var squared = 0.0;
        for (var row = 0; row < prices.Length; row++)
        {
            along += prices[row] * direction[row];
            squared += direction[row] * direction[row];
        }

        return -along / squared;
    }
}
