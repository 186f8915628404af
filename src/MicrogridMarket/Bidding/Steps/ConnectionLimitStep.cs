using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Drops the least valuable sales, so that no mix of awards can take net export plus reserve past the connection.
/// </summary>
/// <param name="limit">The connection limit, in MW.</param>
internal sealed class ConnectionLimitStep(double limit) : RunStep
{
    protected override Mask RunsToChange(BidDraft draft) => ExcessIn(draft) > Block.Tolerance;

    protected override void Apply(BidDraft draft, RunSegments run)
    {
        var excesses = ExcessIn(draft);
        var excess = excesses[run.Lane];
        while (excess > Block.Tolerance)
        {
            ref var worst = ref run[LeastValuableSale(draft.Stack, run)];
            var dropped = worst with { Size = Math.Min(worst.Size, excess) };
            worst.Size -= dropped.Size;
            excess -= dropped.Size;
            if (dropped.Use == PlannedUse.Reserve && !draft.IsCutOff[run.Lane])
            {
                MoveOntoPurchases(run, dropped);
            }
        }
    }

    /// <summary>The MW by which all sales together would pass the limit.</summary>
    private Pack ExcessIn(BidDraft draft)
    {
        var excess = Pack.Where(draft.IsCutOff, 0, -limit);
        foreach (ref var segment in draft.Segments[draft.FirstSale..])
        {
            excess += segment.Size;
        }

        return excess;
    }

    private static int LeastValuableSale(StackPack stack, RunSegments run)
    {
        var segments = run.All;
        var worst = run.FirstSale;
        var lowestProfit = double.PositiveInfinity;
        for (var k = run.FirstSale; k < segments.Length; k++)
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
    private static void MoveOntoPurchases(RunSegments run, Segment reserve)
    {
        for (var k = run.FirstSale - 1; k >= 0 && reserve.Size > Block.Tolerance; k--)
        {
            var purchase = run[k];
            if (purchase.Use != PlannedUse.Idle)
            {
                continue;
            }

            if (purchase.Size > reserve.Size + Block.Tolerance)
            {
                run.Split(k, purchase.Size - reserve.Size);
                k++;
                run.FirstSale++;
                purchase.Size = reserve.Size;
            }

            purchase.ReservePrice = reserve.ReservePrice;
            purchase.Use = PlannedUse.Reserve;
            purchase.Source = reserve.Source with { EnergySlot = purchase.Source.EnergySlot };
            run[k] = purchase;
            reserve.Size -= purchase.Size;
        }
    }
}
