using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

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
        foreach (ref var segment in draft.Segments[draft.FirstSale..])
        {
            // It asks a tick more for shedding, so that it never sheds its own load to serve another's of the same
            // value.
            var price = segment.Price + Pack.OnlyWhere(segment.Tags.TakesEnergyFrom(Slots.Unserved), tick);
            var isWithdrawn = ((price > priceCap) & !segment.Tags.IsPlannedEnergy) | segment.Tags.IsForOwnLoad;
            segment.Price = Pack.Where(isWithdrawn, Block.None, price);
            segment.Size = Pack.OnlyWhere(Pack.Min(segment.Price, segment.ReservePrice) < Block.None, segment.Size);
        }
    }
}
