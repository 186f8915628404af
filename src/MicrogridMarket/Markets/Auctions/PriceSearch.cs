using MicrogridMarket.Vectors;

namespace MicrogridMarket.Markets;

/// <summary>
/// Minimises the dual function (A5), which gives prices at which supply can meet demand in every use. While a use is
/// short or in surplus, its price moves along the merit order just far enough to mend that. For the idle use, both
/// prices move together. Each move is an exact line search along an edge of the function, so the search ends at the
/// minimum.
/// </summary>
internal sealed class PriceSearch(OrderBook book)
{
    // Entries are first sought within this many steps, which is half a unit of money under the default cap. The reach
    // then grows by this factor until they suffice.
    private const double FirstReach = 1e9;
    private const double ReachGrowth = 6;

    // No price moves this far.
    private const double OutOfReach = OrderBook.Unavailable / 2;

    private (double Distance, double Size)[] candidates = [];
    private Pack[] distances = [];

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
            var amount = Math.Abs(imbalance) - tolerance;
            FindDistances(use, direction, energyPrice, reservePrice);
            var move = direction * (long)DistanceToCover(NearestSwitches(amount), amount);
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
    private static double DistanceToCover(Span<(double Distance, double Size)> items, double amount)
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
    /// Finds how far the use's price must move, in the given direction, for each entry to join or leave it.
    /// </summary>
    private void FindDistances(int use, int direction, long energyPrice, long reservePrice)
    {
        var energyCosts = book.EnergyCosts;
        var reserveCosts = book.ReserveCosts[..energyCosts.Length];
        if (distances.Length < energyCosts.Length)
        {
            distances = new Pack[2 * energyCosts.Length];
            candidates = new (double, double)[distances.Length * Pack.Width];
        }

        var found = distances.AsSpan(0, energyCosts.Length);
        Pack energy = energyPrice;
        Pack reserve = reservePrice;
        Pack towards = direction;
        Mask isForEnergy = use == Uses.Energy;
        Mask isForReserve = use == Uses.Reserve;
        var packsOfBids = book.FirstOfGrid / Pack.Width;
        for (var k = 0; k < found.Length; k++)
        {
            var energyProfit = energy - energyCosts[k];
            var reserveProfit = reserve - reserveCosts[k];
            var profit = Pack.Where(isForEnergy, energyProfit, Pack.OnlyWhere(isForReserve, reserveProfit));
            var second = Pack.OnlyWhere(!isForEnergy, energyProfit);
            var third = Pack.OnlyWhere(!isForReserve, reserveProfit);
            var lead = Pack.Max(second, third) - profit;
            if (k >= packsOfBids)
            {
                lead = Pack.Where(book.SignsOf(k) > 0, lead, Pack.Min(second, third) - profit);
                lead = Pack.OnlyWhere(Mask.First(book.Count - (k * Pack.Width)), lead);
            }

            found[k] = towards * lead;
        }
    }

    /// <summary>
    /// The nearest entries at a distance above 0, whose sizes add up to at least an amount if any do.
    /// </summary>
    private Span<(double Distance, double Size)> NearestSwitches(double amount)
    {
        var found = distances.AsSpan(0, Pack.CountFor(book.Count));
        var sizes = book.Sizes;
        var count = 0;
        var total = 0.0;
        for (double near = 0, far = FirstReach; total < amount && near < OutOfReach; near = far, far *= ReachGrowth)
        {
            Pack from = near;
            Pack to = Math.Min(far, OutOfReach);
            for (var k = 0; k < found.Length; k++)
            {
                foreach (var lane in (found[k] > from) & (found[k] <= to))
                {
                    var size = Math.Abs(sizes[(k * Pack.Width) + lane]);
                    candidates[count++] = (found[k][lane], size);
                    total += size;
                }
            }
        }

        return candidates.AsSpan(0, count);
    }
}
