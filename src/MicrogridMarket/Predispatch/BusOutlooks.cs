using MicrogridMarket.Markets;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// Divides one period's network among the microgrids, so that their plans fit it together: eq. (N12).
/// </summary>
internal static class BusOutlooks
{
    // A microgrid does not count in a limit that it moves by less than this share of what the most effective one does.
    private const double NegligibleEffect = 0.05;

    // Where it causes losses, leaving its position costs a microgrid this share of the typical price.
    private const double RelativeSpread = 0.01;

    // Near a voltage collapse, a delivery factor is taken to be at least this.
    private const double LeastFactor = 0.1;

    // Prices that differ by less than this are the same.
    private const double PriceTolerance = 1e-6;

    /// <param name="estimate">The network around the indicative dispatch.</param>
    /// <param name="sales">Each microgrid's net MW in that dispatch.</param>
    /// <param name="grid">What the grid is expected to offer.</param>
    /// <param name="typicalPrice">Per MWh.</param>
    public static BusOutlook[] Of(NetworkEstimate estimate, double[] sales, GridOffer grid, double typicalPrice)
    {
        var connections = estimate.Model.Connections;
        var counts = connections.DispatchOf(sales.Select(_ => 1.0));
        var proposed = connections.DispatchOf(sales);
        var rooms = RoomsByPlace(estimate, counts);
        var export = Math.Clamp(-estimate.Import(), -grid.ImportLimit, grid.ExportLimit);
        var gridSetsPrice =
            grid.WholesalePrice is not null
            && estimate.EnergyPrice > grid.ExportPrice - PriceTolerance
            && estimate.EnergyPrice < grid.ImportPrice + PriceTolerance;

        BusOutlook OutlookOf(double sale, int microgrid)
        {
            var place = connections.PlaceOf[microgrid];
            var factor = Math.Max(LeastFactor, estimate.Model.Balance.ByPlace[place]);
            var limitPrice = estimate.PriceAt(microgrid) - (factor * estimate.EnergyPrice);
            var causesLosses =
                connections.Equations.IsAc && connections.Places[place].Bus != connections.Equations.Network.Slack;
            var spilled = (proposed[place] - estimate.Dispatch[place]) / counts[place];
            return new BusOutlook(
                sale - spilled,
                export / sales.Length / factor,
                factor,
                limitPrice,
                rooms[place].ToSell,
                rooms[place].ToBuy,
                causesLosses ? RelativeSpread * typicalPrice : 0,
                gridSetsPrice && Math.Abs(limitPrice) <= NegligibleEffect * typicalPrice
            );
        }

        return [.. sales.Select(OutlookOf)];
    }

    /// <summary>
    /// Each limit gives the same MW to all microgrids that count in it. Each has the least that any gives it.
    /// </summary>
    private static (double ToSell, double ToBuy)[] RoomsByPlace(NetworkEstimate estimate, double[] counts)
    {
        var model = estimate.Model;
        var connections = model.Connections;
        var limits = model.Flow.Limits;

        double[] EffectsOf(int place)
        {
            var change = new System.Numerics.Complex[model.Flow.Point.State.Length];
            model.Flow.Point.Injections.CopyTo(change, 0);
            change[connections.Places[place].Bus] += connections.Places[place].OneMegawatt();
            model.Flow.FindChange(change, change);
            return Array.ConvertAll(limits, limit => limit.Rise(change));
        }

        double[][] effects = [.. Enumerable.Range(0, connections.FirstLoad).Select(EffectsOf)];
        var rooms = Array.ConvertAll(effects, _ => (ToSell: double.PositiveInfinity, ToBuy: double.PositiveInfinity));
        for (var limit = 0; limit < limits.Length; limit++)
        {
            var least = NegligibleEffect * effects.Max(own => Math.Abs(own[limit]));
            var counted = Enumerable
                .Range(0, effects.Length)
                .Where(place => Math.Abs(effects[place][limit]) > least)
                .ToList();
            var room =
                Math.Max(0, limits[limit].Room) / counted.Sum(place => counts[place] * Math.Abs(effects[place][limit]));
            foreach (var place in counted)
            {
                ref var harmful = ref effects[place][limit] > 0 ? ref rooms[place].ToSell : ref rooms[place].ToBuy;
                harmful = Math.Min(harmful, room);
            }
        }

        return rooms;
    }
}
