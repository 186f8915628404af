using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets.DemandResponses;

internal sealed class DemandResponseFormulation(DemandResponse load, FormulationContext scope) : AssetFormulation
{
    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var (model, horizon, open) = (scope.Model, scope.Horizon, load.OpenOffers(scope.Horizon));
        var cuts = horizon.Map(t => Use(open[t].Cuts, input[t]));
        var increases = horizon.Map(t => Use(open[t].Increases, double.PositiveInfinity));
        var reserve = horizon.Map(t => load.MaxReserve > 0 && cuts[t].Most > 0 ? model.Variable(0, load.MaxReserve) : 0);
        for (var t = 0; t < horizon.Count && load.MaxReserve > 0; t++)
        {
            model.AtMost(cuts[t].Power + reserve[t], cuts[t].Most);
        }

        var demand = horizon.Map(t => input[t] - cuts[t].Power + increases[t].Power);
        return new AssetDispatch(horizon.Map(t => -demand[t]))
        {
            Demand = demand,
            FirmLoad = horizon.Map(t => Math.Max(0, input[t] - cuts[t].Most)),
            Reserve = reserve,
            Floor = (horizon.Map(t => -input[t]), horizon.Map(t => increases[t].Power)),

            // What could still be taken off the load. Eq. 8 of Ma et al. (2015) counts unused increases instead, which relieve nothing.
            Headroom = horizon.Map(t => cuts[t].Most - cuts[t].Power - reserve[t] + increases[t].Power),
            Cost = horizon.Map(t => (horizon.Hours * (cuts[t].Cost + increases[t].Cost + (load.ReserveCost * reserve[t])))
                + (horizon.Timeline.StartsDay(horizon.First + t) ? load.CapacityCharge : 0)),
        };
    }

    /// <summary>The MW taken from some offers, the most that can be, and the cost per hour.</summary>
    private (Expression Power, double Most, Expression Cost) Use(ResponseOffer[] offers, double limit)
    {
        var (power, most, cost) = (default(Expression), 0.0, default(Expression));
        foreach (var offer in offers)
        {
            var size = Math.Max(0, Math.Min(offer.Quantity, limit - most));
            var taken = scope.Model.Variable(0, size);
            (power, most, cost) = (power + taken, most + size, cost + (offer.Price * taken));
        }

        return (power, most, cost);
    }
}
