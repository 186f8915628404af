namespace MicrogridMarket.Markets;

/// <summary>
/// Chooses one pair of prices from all those that support the awards: eq. (A6). Each entry's award bounds the spread
/// between the prices of two uses, where idling has the price 0. Together these bounds give the range of each price.
/// </summary>
internal static class PriceRule
{
    // This stands for a spread that no entry bounds.
    private const long Unbounded = -OrderBook.Unavailable / 2;

    /// <summary>Replaces clearing prices by the ones that the market rules name.</summary>
    /// <returns>Both ends of the energy price's range, each with the lowest reserve price that goes with it.</returns>
    public static (PricePair Lowest, PricePair Highest) Apply(
        OrderBook book,
        ByUse<double>[] shares,
        long floor,
        long cap,
        ref long energyPrice,
        ref long reservePrice
    )
    {
        if (PricesAreUnique(shares))
        {
            return (new PricePair(energyPrice, reservePrice), new PricePair(energyPrice, reservePrice));
        }

        var spread = LeastSpreads(book, shares);
        spread[Uses.Reserve][Uses.Idle].Raise(0, isFirm: false);
        var lowest = TightestBound(spread, Uses.Energy, Uses.Idle);
        var highest = TightestBound(spread, Uses.Idle, Uses.Energy);
        var low = lowest.Value;
        var high = -highest.Value;
        // An end of the range tells nothing about cost if it is open, at the floor or the cap, or set by a firm block.
        var lowIsNoBid = lowest.IsFirm || low <= floor || low >= cap;
        var highIsNoBid = highest.IsFirm || high <= floor || high >= cap;
        energyPrice = (lowIsNoBid, highIsNoBid) switch
        {
            (true, true) => Math.Min(Math.Max(0, low), high),
            (true, false) => high,
            (false, true) => low,
            _ => (low + high) / 2,
        };
        reservePrice = WithLowestReservePrice(spread, energyPrice).Reserve;
        return (WithLowestReservePrice(spread, low), WithLowestReservePrice(spread, high));
    }

    private static PricePair WithLowestReservePrice(in ByUse<ByUse<Limit>> spread, long energyPrice) =>
        new(
            energyPrice,
            Math.Max(spread[Uses.Reserve][Uses.Idle].Value, energyPrice + spread[Uses.Reserve][Uses.Energy].Value)
        );

    /// <summary>
    /// A class that is split between two uses fixes the spread between their prices. Two such spreads fix all.
    /// </summary>
    private static bool PricesAreUnique(ByUse<double>[] shares)
    {
        var energy = 0;
        var reserve = 0;
        var between = 0;
        foreach (ref var share in shares.AsSpan())
        {
            energy |= share[Uses.Energy] > 0 && share[Uses.Idle] > 0 ? 1 : 0;
            reserve |= share[Uses.Reserve] > 0 && share[Uses.Idle] > 0 ? 1 : 0;
            between |= share[Uses.Energy] > 0 && share[Uses.Reserve] > 0 ? 1 : 0;
        }

        return energy + reserve + between >= 2;
    }

    /// <summary>
    /// For each two uses a and b, the least price(a) - price(b) at which no entry would prefer another award.
    /// </summary>
    private static ByUse<ByUse<Limit>> LeastSpreads(OrderBook book, ByUse<double>[] shares)
    {
        var spread = default(ByUse<ByUse<Limit>>);
        for (var a = 0; a < Uses.Count; a++)
        {
            ((Span<Limit>)spread[a]).Fill(new Limit(Unbounded, false));
        }

        for (var entry = 0; entry < book.Count; entry++)
        {
            var ofEntry = (int)book.Classes[entry];
            var isFirm = Priorities.IsFirm(ofEntry / Uses.Sets);
            for (var chosen = 0; chosen < Uses.Count && book.Sizes[entry] != 0; chosen++)
            {
                for (var k = 1; k < Uses.Count && shares[ofEntry][chosen] != 0; k++)
                {
                    var other = (chosen + k) % Uses.Count;
                    var (a, b) = book.SignOf(entry) > 0 ? (chosen, other) : (other, chosen);
                    spread[a][b].Raise(book.CostOf(entry, a) - book.CostOf(entry, b), isFirm);
                }
            }
        }

        return spread;
    }

    /// <summary>The tighter of the direct limit and the one that runs through the reserve price.</summary>
    private static Limit TightestBound(ByUse<ByUse<Limit>> spread, int a, int b)
    {
        var limit = spread[a][b];
        var first = spread[a][Uses.Reserve];
        var second = spread[Uses.Reserve][b];
        if (first.Value > Unbounded && second.Value > Unbounded)
        {
            limit.Raise(first.Value + second.Value, first.IsFirm || second.IsFirm);
        }

        return limit;
    }

    /// <summary>Both are in steps.</summary>
    internal readonly record struct PricePair(long Energy, long Reserve);

    private record struct Limit(long Value, bool IsFirm)
    {
        public void Raise(long value, bool isFirm)
        {
            if (value >= Value)
            {
                this = new Limit(value, isFirm || (value == Value && IsFirm));
            }
        }
    }
}
