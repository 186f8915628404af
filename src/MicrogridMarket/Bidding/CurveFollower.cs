using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Makes a day-ahead stack yield a plan's <see cref="BidCurve"/>. Beyond the curve's prices the assets' own costs
/// still answer to the market. Awards are financial, so where the curve reaches past the assets' range at their
/// planned state, steps that no asset backs fill the difference.
/// </summary>
internal static class CurveFollower
{
    /// <param name="stack">The assets' steps, without the firm ones.</param>
    /// <param name="power">Each slot's power with no step taken.</param>
    /// <param name="curve">What the plan wants.</param>
    public static void Follow(OfferStack stack, Span<double> power, BidCurve curve)
    {
        var lowest = 0.0;
        foreach (var part in power[Slots.FirstAsset..])
        {
            lowest += part;
        }

        var highest = lowest;
        foreach (ref var step in stack.Segments)
        {
            highest += step.Price < Block.None ? step.Size : 0;
        }

        var below = Math.Max(0, lowest - curve.Energy[0]);
        power[Slots.FirstAsset] -= below;
        AddUnbacked(stack, below, curve.Prices[0], double.MinValue);
        AddUnbacked(stack, curve.Energy[^1] - highest, curve.Prices[^1], double.MaxValue);
        var (position, point) = (lowest - below, 0);
        for (var k = 0; k < stack.Count && stack.Segments[k].Price < Block.None; k++)
        {
            while (point < curve.Energy.Length && curve.Energy[point] <= position + Block.Tolerance)
            {
                point++;
            }

            if (point < curve.Energy.Length && position + stack.Segments[k].Size > curve.Energy[point] + Block.Tolerance)
            {
                stack.Split(k, curve.Energy[point] - position);
            }

            Reprice(ref stack.Segments[k], stack, curve, point);
            position += stack.Segments[k].Size;
        }
    }

    private static void AddUnbacked(OfferStack stack, double size, double price, double merit)
    {
        if (size > Block.Tolerance)
        {
            stack.AddFixed(Slots.FirstAsset, size, price, merit, PlannedUse.Idle, isFirm: false);
        }
    }

    /// <summary>Prices a step that lies just below one of the curve's points, or above them all.</summary>
    private static void Reprice(ref Segment step, OfferStack stack, BidCurve curve, int point)
    {
        var forgone = Math.Max(0, stack.ReserveValue - step.ReservePrice);
        var isAbove = point == curve.Prices.Length;
        step.MeritPrice = point == 0 ? Math.Min(step.Price + forgone, curve.Prices[0] - stack.Tick)
            : isAbove ? Math.Max(step.Price + forgone, curve.Prices[^1] + stack.Tick)
            : (curve.Prices[point - 1] + curve.Prices[point]) / 2;
        (step.Price, step.IsBinding) = (step.MeritPrice - forgone, false);
        step.Use = !isAbove ? PlannedUse.Energy : step.Use == PlannedUse.Reserve ? PlannedUse.Reserve : PlannedUse.Idle;
    }
}
