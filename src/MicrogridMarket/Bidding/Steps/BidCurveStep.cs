using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Makes a day-ahead stack yield a stochastic plan's <see cref="BidCurve"/>. Beyond the curve's prices, the assets' own
/// costs still answer to the market. Awards are financial, so where the curve reaches past the assets' range, virtual
/// segments that no asset backs fill the difference.
/// </summary>
/// <param name="curves">By period, on the microgrid's own bus. A null curve leaves the stack as it is.</param>
internal sealed class BidCurveStep(BidCurve?[] curves) : BidStep
{
    public override void Apply(BidDraft draft)
    {
        if (curves[draft.Period] is not { } curve)
        {
            return;
        }

        var stack = draft.Stack;
        var position = ExtendToCurve(draft, curve);
        var point = 0;
        for (var k = 0; k < stack.Count && stack.Segments[k].Price < Block.None; k++)
        {
            while (point < curve.Energy.Length && curve.Energy[point] <= position + Block.Tolerance)
            {
                point++;
            }

            if (
                point < curve.Energy.Length
                && position + stack.Segments[k].Size > curve.Energy[point] + Block.Tolerance
            )
            {
                stack.Split(k, curve.Energy[point] - position);
            }

            Reprice(ref stack.Segments[k], stack, curve, point);
            position += stack.Segments[k].Size;
        }
    }

    /// <summary>Adds the virtual segments at either end, and returns the lowest position.</summary>
    private static double ExtendToCurve(BidDraft draft, BidCurve curve)
    {
        var lowest = 0.0;
        foreach (var power in draft.SlotPower.AsSpan(Slots.FirstAsset))
        {
            lowest += power;
        }

        var highest = lowest;
        foreach (ref var segment in draft.Stack.Segments)
        {
            highest += segment.Price < Block.None ? segment.Size : 0;
        }

        var below = Math.Max(0, lowest - curve.Energy[0]);
        draft.SlotPower[Slots.FirstAsset] -= below;
        AddVirtual(draft.Stack, below, curve.Prices[0], meritPrice: double.MinValue);
        AddVirtual(draft.Stack, curve.Energy[^1] - highest, curve.Prices[^1], meritPrice: double.MaxValue);
        return lowest - below;
    }

    private static void AddVirtual(OfferStack stack, double size, double price, double meritPrice)
    {
        if (size > Block.Tolerance)
        {
            stack.AddAtFixedPrice(Slots.FirstAsset, size, price, meritPrice, PlannedUse.Idle, isFirm: false);
        }
    }

    /// <summary>Prices a segment that lies just below one of the curve's points, or above them all.</summary>
    private static void Reprice(ref Segment segment, OfferStack stack, BidCurve curve, int point)
    {
        var forgone = stack.ForgoneReserveProfit(segment);
        var isAboveCurve = point == curve.Prices.Length;
        segment.MeritPrice =
            point == 0 ? Math.Min(segment.Price + forgone, curve.Prices[0] - stack.Tick)
            : isAboveCurve ? Math.Max(segment.Price + forgone, curve.Prices[^1] + stack.Tick)
            : (curve.Prices[point - 1] + curve.Prices[point]) / 2;
        segment.Price = segment.MeritPrice - forgone;
        segment.IsBinding = false;
        segment.Use =
            !isAboveCurve ? PlannedUse.Energy
            : segment.Use == PlannedUse.Reserve ? PlannedUse.Reserve
            : PlannedUse.Idle;
    }
}
