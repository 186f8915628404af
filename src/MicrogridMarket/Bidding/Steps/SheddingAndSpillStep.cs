using System.Runtime.CompilerServices;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Adds the firm segments that let every auction clear: spilling must-run output, and shedding firm load.
/// </summary>
/// <param name="sheddingCosts">Per MWh, by period.</param>
/// <param name="plannedShedding">The plan's MW by period, where the order of the segments must follow the plan.</param>
internal sealed class SheddingAndSpillStep(Series sheddingCosts, double[]? plannedShedding) : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var stack = draft.Stack;
        var sheddingCost = sheddingCosts[draft.Period];
        draft.SlotPower[Slots.Unserved] = 0;
        draft.SlotPower[Slots.Spilled] = -stack.MustRun;
        var planned = plannedShedding is null ? 0 : Math.Min(stack.FirmLoad, plannedShedding[draft.Period]);
        AddFirm(stack, Slots.Spilled, stack.MustRun, double.NegativeInfinity, PlannedUse.Energy);
        AddFirm(stack, Slots.Unserved, planned, sheddingCost, PlannedUse.Energy);
        AddFirm(stack, Slots.Unserved, stack.FirmLoad - planned, sheddingCost, PlannedUse.Idle);

        var lowest = 0.0;
        foreach (var power in draft.SlotPower)
        {
            lowest += power;
        }

        draft.LowestPosition = lowest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFirm(OfferStack stack, int slot, double size, double price, PlannedUse use)
    {
        if (size > 0)
        {
            stack.AddAtFixedPrice(slot, size, price, meritPrice: price, use, isFirm: true);
        }
    }
}
