using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>Fits a stack to a microgrid's connection, so that no mix of awards can take net export plus reserve past it.</summary>
internal static class Connection
{
    /// <summary>Drops the least valuable capacity from the steps above a position of 0 until the rest fits the limit.</summary>
    /// <param name="stack">The steps.</param>
    /// <param name="firstSale">The index of the first step above 0.</param>
    /// <param name="limit">The connection limit, in MW.</param>
    public static void LimitSales(OfferStack stack, ref int firstSale, double limit)
    {
        var excess = -limit;
        foreach (ref var step in stack.Segments[firstSale..])
        {
            excess += step.Size;
        }

        while (excess > Block.Tolerance)
        {
            ref var worst = ref stack.Segments[LeastValuable(stack, firstSale)];
            var dropped = worst with { Size = Math.Min(worst.Size, excess) };
            worst.Size -= dropped.Size;
            excess -= dropped.Size;
            if (dropped.Use == PlannedUse.Reserve)
            {
                MoveOntoPurchases(stack, dropped, ref firstSale);
            }
        }
    }

    private static int LeastValuable(OfferStack stack, int firstSale)
    {
        var (worst, least) = (firstSale, double.PositiveInfinity);
        var steps = stack.Segments;
        for (var k = firstSale; k < steps.Length; k++)
        {
            var gain = double.MaxNative(stack.EnergyValue - steps[k].Price, stack.ReserveValue - steps[k].ReservePrice)
                - (steps[k].Use == PlannedUse.Idle ? stack.Tick : 0);
            if (steps[k].Size > 0 && gain <= least)
            {
                (worst, least) = (k, gain);
            }
        }

        return worst;
    }

    /// <summary>
    /// An importer has room for more reserve than its limit, but only as far as it really imports. So planned
    /// reserve that does not fit is offered on buy blocks, where it is held only for the part that is bought.
    /// </summary>
    private static void MoveOntoPurchases(OfferStack stack, Segment reserve, ref int firstSale)
    {
        for (var k = firstSale - 1; k >= 0 && reserve.Size > Block.Tolerance; k--)
        {
            var host = stack.Segments[k];
            if (host.Use != PlannedUse.Idle)
            {
                continue;
            }

            if (host.Size > reserve.Size + Block.Tolerance)
            {
                stack.Split(k++, host.Size - reserve.Size);
                firstSale++;
                host.Size = reserve.Size;
            }

            stack.Segments[k] = host with { ReservePrice = reserve.ReservePrice, Use = PlannedUse.Reserve, Source = host.Source with { ReserveSlot = reserve.Source.ReserveSlot, ReserveFactor = reserve.Source.ReserveFactor } };
            reserve.Size -= host.Size;
        }
    }
}
