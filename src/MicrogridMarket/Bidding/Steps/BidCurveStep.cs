using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Makes a day-ahead stack yield a stochastic plan's <see cref="BidCurve"/>. Beyond the curve's prices, the assets' own
/// costs still answer to the market. Awards are financial, so where the curve reaches past the assets' range, virtual
/// segments that no asset backs fill the difference.
/// </summary>
/// <param name="curves">By period, on the microgrid's own bus. A null curve leaves the stack as it is.</param>
internal sealed class BidCurveStep(BidCurve?[] curves) : RunStep
{
    protected override Mask RunsToChange(BidDraft draft) => curves[draft.Period] is not null;

    protected override void Apply(BidDraft draft, RunSegments run)
    {
        var curve = curves[draft.Period]!;
        var position = ExtendToCurve(draft, run, curve);
        var point = 0;
        for (var k = 0; k < run.Count && run[k].Price < Block.None; k++)
        {
            while (point < curve.Energy.Length && curve.Energy[point] <= position + Block.Tolerance)
            {
                point++;
            }

            if (point < curve.Energy.Length && position + run[k].Size > curve.Energy[point] + Block.Tolerance)
            {
                run.Split(k, curve.Energy[point] - position);
            }

            Reprice(ref run[k], draft.Stack, curve, point);
            position += run[k].Size;
        }
    }

    /// <summary>Adds the virtual segments at either end, and returns the lowest position.</summary>
    private static double ExtendToCurve(BidDraft draft, RunSegments run, BidCurve curve)
    {
        var lowest = 0.0;
        foreach (ref var power in draft.SlotPower.AsSpan(Slots.FirstAsset))
        {
            lowest += power[run.Lane];
        }

        var highest = lowest;
        foreach (ref var segment in run.All)
        {
            highest += segment.Price < Block.None ? segment.Size : 0;
        }

        var below = Math.Max(0, lowest - curve.Energy[0]);
        Pack.Lane(ref draft.SlotPower[Slots.FirstAsset], run.Lane) -= below;
        AddVirtual(run, below, curve.Prices[0], meritPrice: double.MinValue);
        AddVirtual(run, curve.Energy[^1] - highest, curve.Prices[^1], meritPrice: double.MaxValue);
        return lowest - below;
    }

    private static void AddVirtual(RunSegments run, double size, double price, double meritPrice)
    {
        if (size > Block.Tolerance)
        {
            run.Insert(
                new Segment
                {
                    Size = size,
                    Price = price,
                    ReservePrice = Block.None,
                    MeritPrice = meritPrice,
                    Source = new BlockSource(Slots.FirstAsset, Slots.FirstAsset),
                }
            );
        }
    }

    /// <summary>Prices a segment that lies just below one of the curve's points, or above them all.</summary>
    private static void Reprice(ref Segment segment, StackPack stack, BidCurve curve, int point)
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
