using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Microgrids;

/// <summary>
/// Restates the stack for the market's side of a transformer. A purchase shrinks on its way to the bus, and a sale on
/// its way out.
/// </summary>
/// <param name="transformer">Its losses and wear.</param>
/// <param name="marketValues">The plan's marginal values on the market's side.</param>
internal sealed class TransformerStep(Transformer transformer, Prices marketValues) : BidStep
{
    private readonly double efficiency = transformer.Efficiency;

    public override void Apply(BidDraft draft)
    {
        var stack = draft.Stack;
        stack.Revalue(marketValues.Energy[draft.Period], marketValues.Reserve[draft.Period]);
        draft.LowestPosition /= efficiency;
        var segments = draft.Segments;
        for (var k = 0; k < segments.Length; k++)
        {
            ref var segment = ref segments[k];
            var tags = segment.Tags;
            var isBuy = k < draft.FirstSale;
            var isPlannedReserveOnly = segment.Price.IsEqualTo(Block.None) & tags.IsPlannedReserve;

            // This many MW on the bus stand for one MW in the market.
            var onBus = Pack.Where(isPlannedReserveOnly, segment.ReserveFactor, isBuy ? efficiency : 1 / efficiency);
            var price = (onBus * segment.Price) + (isBuy ? -transformer.Cost : transformer.Cost);
            var reservePrice = onBus * segment.ReservePrice;
            stack.AlignWithPlan(
                tags.IsBinding,
                tags.IsPlannedEnergy,
                tags.IsPlannedReserve,
                ref price,
                ref reservePrice
            );
            segment.Size /= onBus;
            segment.Price = price;
            segment.ReservePrice = reservePrice;
            segment.ReserveFactor = onBus;
            segment.MeritPrice = price + stack.ForgoneReserveProfit(reservePrice);
        }
    }
}
