using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Drops the least valuable sales, so that no mix of awards can take net export plus reserve past the connection.
/// </summary>
/// <param name="limit">The connection limit, in MW.</param>
internal sealed class ConnectionLimitStep(double limit) : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var excess = draft.IsCutOff ? 0 : -limit;
        foreach (ref var segment in draft.Stack.Segments[draft.FirstSale..])
        {
            excess += segment.Size;
        }

        while (excess > Block.Tolerance)
        {
            ref var worst = ref draft.Stack.Segments[LeastValuableSale(draft)];
            var dropped = worst with { Size = Math.Min(worst.Size, excess) };
            worst.Size -= dropped.Size;
            excess -= dropped.Size;
            if (dropped.Use == PlannedUse.Reserve && !draft.IsCutOff)
            {
                MoveOntoPurchases(draft, dropped);
            }
        }
    }

    private static int LeastValuableSale(BidDraft draft)
    {
        var stack = draft.Stack;
        var segments = stack.Segments;
        var worst = draft.FirstSale;
        var lowestProfit = double.PositiveInfinity;
        for (var k = draft.FirstSale; k < segments.Length; k++)
        {
            // In a tie, capacity that the plan leaves idle goes first.
            ref var segment = ref segments[k];
            var profit =
                double.MaxNative(stack.EnergyValue - segment.Price, stack.ReserveValue - segment.ReservePrice)
                - (segment.Use == PlannedUse.Idle ? stack.Tick : 0);
            if (segment.Size > 0 && profit <= lowestProfit)
            {
                worst = k;
                lowestProfit = profit;
            }
        }

        return worst;
    }

    /// <summary>
    /// An importer has room for more reserve than its limit, but only as far as it really imports. So planned reserve
    /// that does not fit is offered on buy blocks, where it is held only for the part that is bought.
    /// </summary>
    private static void MoveOntoPurchases(BidDraft draft, Segment reserve)
    {
        var stack = draft.Stack;
        for (var k = draft.FirstSale - 1; k >= 0 && reserve.Size > Block.Tolerance; k--)
        {
            var purchase = stack.Segments[k];
            if (purchase.Use != PlannedUse.Idle)
            {
                continue;
            }

            if (purchase.Size > reserve.Size + Block.Tolerance)
            {
                stack.Split(k, purchase.Size - reserve.Size);
                k++;
                draft.FirstSale++;
                purchase.Size = reserve.Size;
            }

            purchase.ReservePrice = reserve.ReservePrice;
            purchase.Use = PlannedUse.Reserve;
            purchase.Source = reserve.Source with { EnergySlot = purchase.Source.EnergySlot };
            stack.Segments[k] = purchase;
            reserve.Size -= purchase.Size;
        }
    }
}
