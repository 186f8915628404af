using System.Runtime.CompilerServices;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Participants;

/// <summary>
/// Turns a microgrid's stack of steps into blocks. The steps rise from its lowest position, where all load is served
/// and all output is turned down or spilled. Those below 0 become buy blocks, and the rest sell blocks.
/// </summary>
internal sealed class BidWriter(Microgrid microgrid, MarketRules rules, Crossing? crossing)
{
    private readonly double limit = microgrid.ConnectionLimit ?? double.PositiveInfinity;
    private readonly double sheddingCost = microgrid.SheddingCost(rules);
    private readonly double tick = rules.Tick;
    private readonly double floor = rules.PriceFloor;
    private readonly double cap = rules.PriceCap;

    // One that takes part only day-ahead keeps to its award at any price that the market allows.
    private readonly double deviationCost = microgrid.Markets == Participation.DayAhead ? double.MaxValue : rules.DeviationPenalty;

    /// <param name="stack">The assets' steps.</param>
    /// <param name="power">Each asset slot's power with no step taken. On return, every slot's power if no block is awarded.</param>
    /// <param name="terms">What else shapes the prices.</param>
    /// <param name="sheet">Takes the bid.</param>
    public void Write(OfferStack stack, Span<double> power, in BidTerms terms, BidSheet sheet)
    {
        (power[Slots.Unserved], power[Slots.Spilled]) = (0, -stack.MustRun);
        AddFirmStep(stack, Slots.Spilled, stack.MustRun, double.NegativeInfinity, PlannedUse.Energy);
        var plannedShedding = crossing is null ? 0 : Math.Min(stack.FirmLoad, crossing.PlannedShedding(terms.Period));
        AddFirmStep(stack, Slots.Unserved, plannedShedding, sheddingCost, PlannedUse.Energy);
        AddFirmStep(stack, Slots.Unserved, stack.FirmLoad - plannedShedding, sheddingCost, PlannedUse.Idle);
        var position = 0.0;
        foreach (var part in power)
        {
            position += part;
        }

        crossing?.PutReserveAbovePlan(stack, position);
        var firstSale = SplitAtZero(stack, position);
        var efficiency = crossing?.Efficiency ?? 1;
        crossing?.ToMarketSide(stack, firstSale, terms.Period);
        position /= efficiency;
        if (limit < double.PositiveInfinity)
        {
            Connection.LimitSales(stack, ref firstSale, limit);
        }

        var steps = stack.Segments;
        for (var k = 0; k < steps.Length; k++)
        {
            ref var step = ref steps[k];
            var isBuy = k < firstSale;
            if (isBuy)
            {
                // It takes its own step where it cannot import instead, or would not even at the floor.
                var isAlwaysTaken = step.MeritPrice < floor && step.Use != PlannedUse.Reserve;
                var forced = isAlwaysTaken ? step.Size : double.MinNative(step.Size, double.MaxNative(0, -limit - position));
                position += forced;
                step.Size -= forced;

                // A buy block that is not awarded leaves its step taken.
                power[step.Source.EnergySlot] += efficiency * (forced + step.Size);
            }
            else if (!CanSell(ref step))
            {
                continue;
            }

            WriteStep(step, isBuy, ref position, terms, stack, sheet);
        }

        sheet.EndBid();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFirmStep(OfferStack stack, int slot, double size, double price, PlannedUse use)
    {
        if (size > 0)
        {
            stack.AddFixed(slot, size, price, price, use, isFirm: true);
        }
    }

    private static int SplitAtZero(OfferStack stack, double position)
    {
        var steps = stack.Segments;
        var k = 0;
        for (; k < steps.Length && position < -Block.Tolerance; k++)
        {
            if (position + steps[k].Size > Block.Tolerance)
            {
                stack.Split(k, -position);
                return k + 1;
            }

            position += steps[k].Size;
        }

        return k;
    }

    private static (double Price, double Ask) Repriced(Bidder bidder, in Segment step, double size, bool isSale, int period, OfferStack stack) => bidder.PricesFor(new Offer
    {
        Period = period,
        IsRealTime = stack.IsRealTime,
        IsSale = isSale,
        Quantity = size,
        Price = step.Price < Block.None ? step.Price : null,
        ReservePrice = step.ReservePrice < Block.None ? step.ReservePrice : null,
        PlannedUse = step.Use,
        ExpectedPrice = stack.EnergyValue,
    });

    private double Clip(double price) => double.MinNative(double.MaxNative(price, floor), cap);

    /// <summary>Withdraws energy that costs more than the cap, and says whether anything is left to offer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanSell(ref Segment step)
    {
        // A tick more, so that it never sheds its own load to serve another's that is worth the same.
        step.Price += step.Source.EnergySlot == Slots.Unserved ? tick : 0;
        if (step.Price > cap && step.Use != PlannedUse.Energy)
        {
            step.Price = Block.None;
        }

        return step.Price < Block.None || step.ReservePrice < Block.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteStep(in Segment step, bool isBuy, ref double position, in BidTerms terms, OfferStack stack, BidSheet sheet)
    {
        if (step.Price == Block.None)
        {
            WritePriced(step, step.Size, isBuy, isSale: true, terms, stack, sheet);
        }
        else if (step.IsFirm)
        {
            sheet.Add(isBuy, step.Size, Clip(step.Price), step.ReservePrice, isFirm: true, step.Source);
        }
        else
        {
            var contracted = double.MinNative(step.Size, double.MaxNative(0, terms.Contracted - position));
            contracted = contracted <= Block.Tolerance ? 0 : step.Size - contracted <= Block.Tolerance ? step.Size : contracted;
            if (contracted > 0)
            {
                WritePriced(step, contracted, isBuy, isSale: false, terms, stack, sheet);
            }

            if (contracted < step.Size)
            {
                WritePriced(step, step.Size - contracted, isBuy, isSale: true, terms, stack, sheet);
            }
        }

        position += step.Size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WritePriced(in Segment step, double size, bool isBuy, bool isSale, in BidTerms terms, OfferStack stack, BidSheet sheet)
    {
        var (price, ask) = (step.Price, step.ReservePrice);
        if (terms.Bidder is { } bidder)
        {
            (price, ask) = Repriced(bidder, step, size, isSale, terms.Period, stack);
        }

        if (step.Price == Block.None)
        {
            sheet.Add(isBuy, size, Block.None, ask, isFirm: false, step.Source);
            return;
        }

        // Leaving the day-ahead award costs the penalty, either way.
        price += !stack.IsRealTime ? 0 : isSale ? deviationCost : -deviationCost;

        // No markup or penalty makes it shed load while its own cheaper plant stands idle.
        if (step.Price < sheddingCost && stack.FirmLoad > 0)
        {
            price = double.MinNative(price, double.MaxNative(step.Price, sheddingCost - tick));
        }

        // The floor raises its energy price, which must not make reserve look the better use.
        ask += double.MaxNative(0, floor - price);
        sheet.Add(isBuy, size, Clip(price), ask < KeyAttribute.MaxMagnitude ? ask : Block.None, isFirm: false, step.Source);
    }
}

/// <param name="Period">The study's period.</param>
/// <param name="Contracted">The day-ahead energy award in real time, and 0 before, in MW.</param>
/// <param name="Bidder">The run's bidding rule, or null to bid at cost.</param>
internal readonly record struct BidTerms(int Period, double Contracted, Bidder? Bidder);
