using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets.DemandResponses;

internal sealed class DemandResponseOperator(DemandResponse load, AssetPlan plan, OperatingContext context) : AssetOperator
{
    private readonly (ResponseOffer[] Cuts, ResponseOffer[] Increases)[] open = load.OpenOffers(context.Timeline.Whole);

    public override double Offer(int period, in AssetState state, double input, OfferStack stack)
    {
        // The scale is the response: positive for a cut. Each MWh less load also forgoes the retail price.
        var ((cuts, increases), retail, most) = (open[period], context.Microgrid.RetailPrice, 0.0);
        foreach (var offer in cuts)
        {
            most = Math.Min(input, most + offer.Quantity);
        }

        var planned = new PlannedDispatch(plan.Power[period] + plan.Input[period])
        {
            ReserveFrom = Math.Max(0, most - load.MaxReserve),
            HeldFrom = most - plan.Reserve[period],
            ReserveCost = load.ReserveCost,
        };
        var (low, high) = (0.0, 0.0);
        foreach (var offer in increases)
        {
            stack.Add(low - offer.Quantity, low, retail - offer.Price, planned);
            low -= offer.Quantity;
        }

        foreach (var offer in cuts)
        {
            stack.Add(high, Math.Min(most, high + offer.Quantity), retail + offer.Price, planned);
            high += offer.Quantity;
        }

        stack.AddFirmLoad(input - most);
        return low - input;
    }

    public override void Deliver(int period, ref AssetState state, double input, ref AssetOutput output)
    {
        var response = output.Power + input;
        var (left, cost) = (Math.Abs(response), load.ReserveCost * output.Reserve);
        foreach (var offer in response > 0 ? open[period].Cuts : open[period].Increases)
        {
            var taken = Math.Min(left, offer.Quantity);
            (left, cost) = (left - taken, cost + (offer.Price * taken));
        }

        output.Demand = -output.Power;
        output.Cost = (context.Timeline.Hours * cost) + (context.Timeline.StartsDay(period) ? load.CapacityCharge : 0);
    }

    public override double Headroom(int period, double input, in AssetOutput output) =>
        Math.Min(input, open[period].Cuts.Sum(offer => offer.Quantity)) - (output.Power + input) - output.Reserve;
}
