using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Where a robust plan fills the feeder on its own, its bid sets the day-ahead price. The gap between two of its
/// segments would leave that price open. So the next segment is bid at the worst price that the promise allows for.
/// </summary>
/// <param name="worstPrices">By period, that price. It is null where the plan does not fill the feeder.</param>
/// <param name="plannedEnergy">Net MW sold, by period.</param>
internal sealed class MarginalBlockStep(double?[] worstPrices, double[] plannedEnergy) : RunStep
{
    protected override Mask RunsToChange(BidDraft draft) => worstPrices[draft.Period] is not null;

    protected override void Apply(BidDraft draft, RunSegments run)
    {
        var worst = worstPrices[draft.Period].GetValueOrDefault();
        var stack = draft.Stack;
        var segments = run.All;
        var isImport = plannedEnergy[draft.Period] < 0;
        for (var k = 0; k < segments.Length; k++)
        {
            // An importer's next segment is its cheapest unused one, and an exporter's its most expensive used one.
            ref var segment = ref segments[isImport ? k : segments.Length - 1 - k];
            if (
                segment is { Size: > Block.Tolerance, IsFirm: false, Price: < Block.None }
                && isImport == (segment.Use != PlannedUse.Energy)
            )
            {
                var atWorst = worst - stack.ForgoneReserveProfit(segment);
                segment.Price = isImport
                    ? Math.Min(segment.Price, atWorst + stack.Tick)
                    : Math.Max(segment.Price, atWorst - stack.Tick);
                return;
            }
        }
    }
}
