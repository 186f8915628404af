using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Withdraws the energy of sales that cost more than the price cap, or that are kept for its own load. Their reserve is
/// still offered.
/// </summary>
internal sealed class AboveCapStep(MarketRules rules) : BidStep
{
    private readonly double priceCap = rules.PriceCap;
    private readonly double tick = rules.Tick;

    public override void Apply(BidDraft draft)
    {
        foreach (ref var segment in draft.Stack.Segments[draft.FirstSale..])
        {
            // It asks a tick more for shedding, so that it never sheds its own load to serve another's of the same
            // value.
            segment.Price += segment.Source.EnergySlot == Slots.Unserved ? tick : 0;
            if ((segment.Price > priceCap && segment.Use != PlannedUse.Energy) || segment.IsForOwnLoad)
            {
                segment.Price = Block.None;
            }

            if (segment.Price == Block.None && segment.ReservePrice == Block.None)
            {
                segment.Size = 0;
            }
        }
    }
}
