using System.Runtime.CompilerServices;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>What shedding a load costs.</summary>
/// <param name="Slot">The load's own. The last in a list stands for all firm load that is left.</param>
/// <param name="ByPeriod">Per MWh.</param>
internal readonly record struct SheddingCost(int Slot, Series ByPeriod);

/// <summary>
/// Adds the firm segments that let every auction clear: spilling must-run output, and shedding firm load.
/// </summary>
/// <param name="sheddingCosts">Cheapest first.</param>
/// <param name="plannedShedding">The plan's MW by period, where the order of the segments must follow the plan.</param>
internal sealed class SheddingAndSpillStep(SheddingCost[] sheddingCosts, double[]? plannedShedding) : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var stack = draft.Stack;
        draft.SlotPower[Slots.Unserved] = 0;
        draft.SlotPower[Slots.Spilled] = -stack.MustRun;
        var planned = plannedShedding is null ? 0 : Pack.Min(stack.FirmLoad, plannedShedding[draft.Period]);
        AddFirm(stack, Slots.Spilled, stack.MustRun, double.NegativeInfinity, PlannedUse.Energy);
        var left = stack.FirmLoad;
        for (var k = 0; k < sheddingCosts.Length; k++)
        {
            var load = k == sheddingCosts.Length - 1 ? left : stack.FirmLoads![sheddingCosts[k].Slot];
            var cost = Pack.Max(draft.LeastValueOfLoad, sheddingCosts[k].ByPeriod[draft.Period]);
            var asPlanned = Pack.Min(planned, load);
            AddFirm(stack, Slots.Unserved, asPlanned, cost, PlannedUse.Energy);
            AddFirm(stack, Slots.Unserved, load - asPlanned, cost, PlannedUse.Idle);
            planned -= asPlanned;
            left -= load;
        }

        Pack lowest = 0;
        foreach (var power in draft.SlotPower)
        {
            lowest += power;
        }

        draft.LowestPosition = lowest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFirm(StackPack stack, int slot, Pack size, Pack price, PlannedUse use) =>
        stack.AddAtFixedPrice(size, price, meritPrice: price, SegmentTag.Of(slot, use, isFirm: true));
}
