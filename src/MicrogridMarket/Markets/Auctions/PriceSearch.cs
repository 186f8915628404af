namespace MicrogridMarket.Markets;

/// <summary>
/// Minimises the dual function (A5), which gives prices at which supply can meet demand in every use. While a use is
/// short or in surplus, its price moves along the merit order just far enough to mend that. For the idle use, both
/// prices move together. Each move is an exact line search along an edge of the function, so the search ends at the
/// minimum.
/// </summary>
internal sealed class PriceSearch(OrderBook book)
{
    private (long Distance, double Size)[] candidates = [];

    /// <summary>Moves the prices from a guess to ones that clear, and leaves the book classified at them.</summary>
    public void Run(ref long energyPrice, ref long reservePrice, double tolerance)
    {
        var use = Uses.Idle;
        while (true)
        {
            book.Classify(energyPrice, reservePrice);
            var supply = default(AllocationRange);
            for (var k = 0; k < book.ClassSizes.Length; k++)
            {
                supply.Include(book.ClassSizes[k], k & Uses.All);
            }

            // The uses take turns, so that the search cannot zigzag between two of them.
            var imbalance = 0.0;
            for (var tried = 0; tried < Uses.Count && imbalance == 0; tried++)
            {
                use = (use + 1) % Uses.Count;
                var shortage = book.Demand[use] - supply.Max[use];
                var surplus = supply.Min[use] - book.Demand[use];
                imbalance =
                    shortage > tolerance ? shortage
                    : surplus > tolerance ? -surplus
                    : 0;
            }

            if (imbalance == 0)
            {
                return;
            }

            var direction = Math.Sign(imbalance);
            var count = CollectSwitches(use, direction, energyPrice, reservePrice);
            var move = direction * DistanceToCover(candidates.AsSpan(0, count), Math.Abs(imbalance) - tolerance);
            energyPrice +=
                use == Uses.Energy ? move
                : use == Uses.Idle ? -move
                : 0;
            reservePrice +=
                use == Uses.Reserve ? move
                : use == Uses.Idle ? -move
                : 0;
        }
    }

    /// <summary>The least distance within which the sizes add up to the amount: a weighted quickselect.</summary>
    private static long DistanceToCover(Span<(long Distance, double Size)> items, double amount)
    {
        if (items.IsEmpty)
        {
            throw new InvalidOperationException("The auction found no clearing price.");
        }

        while (true)
        {
            var pivot = items[items.Length / 2].Distance;
            var below = 0;
            var next = 0;
            var above = items.Length;
            var sizeBelow = 0.0;
            var sizeAt = 0.0;
            while (next < above)
            {
                var item = items[next];
                if (item.Distance < pivot)
                {
                    sizeBelow += item.Size;
                    items[next++] = items[below];
                    items[below++] = item;
                }
                else if (item.Distance > pivot)
                {
                    items[next] = items[--above];
                    items[above] = item;
                }
                else
                {
                    sizeAt += item.Size;
                    next++;
                }
            }

            if (below > 0 && sizeBelow >= amount)
            {
                items = items[..below];
            }
            else if (above == items.Length || sizeBelow + sizeAt >= amount)
            {
                return pivot;
            }
            else
            {
                amount -= sizeBelow + sizeAt;
                items = items[above..];
            }
        }
    }

    /// <summary>
    /// Lists how far the use's price must move, in the given direction, for each entry to join or leave it.
    /// </summary>
    private int CollectSwitches(int use, int direction, long energyPrice, long reservePrice)
    {
        if (candidates.Length < book.Count)
        {
            candidates = new (long, double)[2 * book.Count];
        }

        var count = 0;
        foreach (ref var entry in book.Entries)
        {
            var energyProfit = energyPrice - entry.EnergyCost;
            var reserveProfit = reservePrice - entry.ReserveCost;
            var (profit, second, third) = use switch
            {
                Uses.Energy => (energyProfit, reserveProfit, 0L),
                Uses.Reserve => (reserveProfit, energyProfit, 0L),
                _ => (0L, energyProfit, reserveProfit),
            };
            var bestOther = entry.Sign > 0 ? Math.Max(second, third) : Math.Min(second, third);
            var distance = direction * (bestOther - profit);
            candidates[count] = (distance, Math.Abs(entry.Size));
            // The candidate is kept only if its distance is positive and finite.
            count += (ulong)(distance - 1) < OrderBook.Unavailable / 2 ? 1 : 0;
        }

        return count;
    }
}
