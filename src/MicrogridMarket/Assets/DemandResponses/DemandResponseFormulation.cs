using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>Demand response in a plan: eq. (L1).</summary>
internal sealed class DemandResponseFormulation(DemandResponse load, FormulationContext context) : AssetFormulation
{
    private readonly LinearModel model = context.Model;
    private readonly Horizon horizon = context.Horizon;

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var open = load.OpenOffers(horizon);
        var cuts = horizon.Map(t => AddResponse(open[t].Cuts, limit: input[t]));
        var increases = horizon.Map(t => AddResponse(open[t].Increases, limit: double.PositiveInfinity));
        var reserve = horizon.Map(t =>
            load.MaxReserve > 0 && cuts[t].Capacity > 0 ? model.Variable(0, load.MaxReserve) : 0
        );
        for (var t = 0; t < horizon.Count && load.MaxReserve > 0; t++)
        {
            // Reserve is held on the cuts that are not called.
            model.AtMost(cuts[t].Power + reserve[t], cuts[t].Capacity);
        }

        Expression Cost(int t)
        {
            var hourly = cuts[t].Cost + increases[t].Cost + (load.ReserveCost * reserve[t]);
            var capacityCharge = horizon.Timeline.StartsDay(horizon.First + t) ? load.CapacityCharge : 0;
            return (horizon.Hours * hourly) + capacityCharge;
        }

        var demand = horizon.Map(t => input[t] - cuts[t].Power + increases[t].Power);
        return new AssetDispatch(horizon.Map(t => -demand[t]))
        {
            Demand = demand,
            FirmLoad = horizon.Map(t => Math.Max(0, input[t] - cuts[t].Capacity)),
            Reserve = reserve,
            UncontrolledPower = horizon.Map(t => -input[t]),
            ExtraWithdrawal = horizon.Map(t => increases[t].Power),
            // This is what could still be taken off the load. Eq. 8 of Ma et al. (2015) counts unused increases
            // instead, which relieve nothing.
            Headroom = horizon.Map(t => cuts[t].Capacity - cuts[t].Power - reserve[t] + increases[t].Power),
            Cost = horizon.Map(Cost),
        };
    }

    /// <summary>Adds a variable for each of some offers, as far as they fit within a limit in MW.</summary>
    private Response AddResponse(ResponseOffer[] offers, double limit)
    {
        Expression power = default;
        Expression cost = default;
        var capacity = 0.0;
        foreach (var offer in offers)
        {
            var size = Math.Max(0, Math.Min(offer.Quantity, limit - capacity));
            var called = model.Variable(0, size);
            power += called;
            cost += offer.Price * called;
            capacity += size;
        }

        return new Response(power, capacity, cost);
    }

    /// <param name="Power">The MW that are called.</param>
    /// <param name="Capacity">The most MW that can be called.</param>
    /// <param name="Cost">Per hour.</param>
    private sealed record Response(Expression Power, double Capacity, Expression Cost);
}
