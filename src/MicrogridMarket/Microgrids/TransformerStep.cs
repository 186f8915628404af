using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Microgrids;

/// <summary>
/// Restates the stack for the market's side of a transformer, and divides it there into purchases and sales. A purchase
/// shrinks on its way to the bus, and a sale on its way out.
/// </summary>
/// <param name="transformer">Its losses and wear.</param>
/// <param name="marketValues">The plan's marginal values on the market's side.</param>
internal sealed class TransformerStep(Transformer transformer, Prices marketValues) : BidStep
{
    private readonly double efficiency = transformer.Efficiency;
    private readonly BuyOrSellStep buyOrSell = new();

    public override void Apply(BidDraft draft)
    {
        var segments = draft.Stack.Segments;
        PutReserveAbovePlannedEnergy(segments);
        SetReserveFactors(segments, draft.LowestPosition);
        buyOrSell.Apply(draft);
        ToMarketSide(draft);
    }

    /// <summary>
    /// Planned energy comes first, then planned reserve, then idle capacity, and last what is reserve only.
    /// </summary>
    private static int Rank(in Segment segment) =>
        segment.Price == Block.None
            ? 3
            : segment.Use switch
            {
                PlannedUse.Energy => 0,
                PlannedUse.Reserve => 1,
                _ => 2,
            };

    /// <summary>
    /// Reserve counts by what it would do to the position in the market, which depends on the side of 0 that it lies
    /// on. Plans take it to lie just above their energy, eq. (P4), so the segments are put in that order.
    /// </summary>
    private static void PutReserveAbovePlannedEnergy(Span<Segment> segments)
    {
        var holdsReserve = false;
        foreach (ref var segment in segments)
        {
            holdsReserve |= segment.Use == PlannedUse.Reserve;
        }

        for (var k = 1; k < segments.Length && holdsReserve; k++)
        {
            for (var j = k; j > 0 && Rank(segments[j - 1]) > Rank(segments[j]); j--)
            {
                (segments[j - 1], segments[j]) = (segments[j], segments[j - 1]);
            }
        }
    }

    private void SetReserveFactors(Span<Segment> segments, double position)
    {
        foreach (ref var segment in segments)
        {
            if (segment.Use != PlannedUse.Idle)
            {
                var inMarket =
                    Transformer.ToMarket(position + segment.Size, efficiency)
                    - Transformer.ToMarket(position, efficiency);
                segment.Source = segment.Source with { ReserveFactor = segment.Size / inMarket };
                position += segment.Size;
            }
        }
    }

    private void ToMarketSide(BidDraft draft)
    {
        var stack = draft.Stack;
        stack.Revalue(marketValues.Energy[draft.Period], marketValues.Reserve[draft.Period]);
        draft.LowestPosition /= efficiency;
        for (var k = 0; k < stack.Count; k++)
        {
            ref var segment = ref stack.Segments[k];
            var isBuy = k < draft.FirstSale;
            var isPlannedReserveOnly = segment.Price == Block.None && segment.Use == PlannedUse.Reserve;

            // This many MW on the bus stand for one MW in the market.
            var onBus =
                isPlannedReserveOnly ? segment.Source.ReserveFactor
                : isBuy ? efficiency
                : 1 / efficiency;
            segment.Size /= onBus;
            segment.Price = (onBus * segment.Price) + (isBuy ? -transformer.Cost : transformer.Cost);
            segment.ReservePrice *= onBus;
            segment.Source = segment.Source with { ReserveFactor = onBus };
            segment.MeritPrice = segment.Price + stack.ForgoneReserveProfit(segment);
            if (segment.IsBinding)
            {
                stack.AlignWithPlan(ref segment);
            }
        }
    }
}
