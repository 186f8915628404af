using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets;

/// <summary>Offers the response in MW: positive for a cut, and negative for an increase.</summary>
internal sealed class DemandResponseOperator(DemandResponse load, AssetPlan plan, OperatingContext context)
    : AssetOperator<NoState>
{
    private readonly (ResponseOffer[] Cuts, ResponseOffer[] Increases)[] open = load.OpenOffers(context.Timeline.Whole);

    public override double Offer(in AssetConditions now, in NoState state, OfferStack stack)
    {
        var (cuts, increases) = open[now.Period];
        var maxCut = 0.0;
        foreach (var offer in cuts)
        {
            maxCut = Math.Min(now.Input, maxCut + offer.Quantity);
        }

        var planned = new PlannedDispatch(plan.Power[now.Period] + plan.Input[now.Period])
        {
            ReserveCapableAbove = Math.Max(0, maxCut - load.MaxReserve),
            PlannedReserveAbove = maxCut - plan.Reserve[now.Period],
            ReserveCost = load.ReserveCost,
        };

        // Each MWh less load also forgoes the retail price.
        var retailPrice = context.RetailPrice[now.Period];
        var low = 0.0;
        foreach (var offer in increases)
        {
            stack.Add(low - offer.Quantity, low, retailPrice - offer.Price, planned);
            low -= offer.Quantity;
        }

        var high = 0.0;
        foreach (var offer in cuts)
        {
            stack.Add(high, Math.Min(maxCut, high + offer.Quantity), retailPrice + offer.Price, planned);
            high += offer.Quantity;
        }

        stack.AddFirmLoad(now.Input - maxCut);
        return low - now.Input;
    }

    public override void Deliver(in AssetConditions now, ref NoState state, ref AssetOutput output)
    {
        var response = output.Power + now.Input;
        var remaining = Math.Abs(response);
        var hourlyCost = load.ReserveCost * output.Reserve;
        foreach (var offer in response > 0 ? open[now.Period].Cuts : open[now.Period].Increases)
        {
            var called = Math.Min(remaining, offer.Quantity);
            remaining -= called;
            hourlyCost += offer.Price * called;
        }

        var capacityCharge = context.Timeline.StartsDay(now.Period) ? load.CapacityCharge : 0;
        output.Demand = -output.Power;
        output.Cost = (context.Timeline.Hours * hourlyCost) + capacityCharge;
    }

    internal override double Headroom(in AssetConditions now, in AssetOutput output)
    {
        var maxCut = Math.Min(now.Input, open[now.Period].Cuts.Sum(offer => offer.Quantity));
        return maxCut - (output.Power + now.Input) - output.Reserve;
    }
}
