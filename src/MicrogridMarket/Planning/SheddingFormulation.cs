using MicrogridMarket.Assets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// The firm demand for electricity, or for heat, that a planning scenario sheds. Arrays are by period.
/// </summary>
/// <param name="Unserved">In MW.</param>
/// <param name="Costs">At each load's value, per hour.</param>
internal sealed record SheddingFormulation(Expression[] Unserved, Expression[] Costs)
{
    /// <param name="owner">The microgrid in its model.</param>
    /// <param name="dispatches">Each asset's, in its own output.</param>
    /// <param name="isHeat">Which demand.</param>
    public static SheddingFormulation Add(
        MicrogridFormulation owner,
        IReadOnlyList<AssetDispatch> dispatches,
        bool isHeat
    )
    {
        // Loads of the same value share a variable.
        var rules = owner.Setup.Market;
        var microgrid = owner.Microgrid;
        var byValue = microgrid
            .Assets.Zip(dispatches, (asset, dispatch) => (Asset: asset, dispatch.FirmLoad))
            .Where(each => each.FirmLoad is not null && each.Asset.Conversion.Heat > 0 == isHeat)
            .GroupBy(each => microgrid.LostLoadCost(rules, each.Asset), each => each.FirmLoad!)
            .Select(loads => (Value: loads.Key, Loads: loads.ToList()))
            .DefaultIfEmpty((Value: isHeat ? microgrid.LostHeatCost(rules) : microgrid.LostLoadCost(rules), Loads: []));
        var unserved = new Expression[owner.Horizon.Count];
        var costs = new Expression[unserved.Length];
        foreach (var (value, loads) in byValue)
        {
            for (var t = 0; t < unserved.Length; t++)
            {
                var shed = owner.Model.Variable(0, TotalIn(loads, t));
                unserved[t] += shed;
                costs[t] += value * shed;
            }
        }

        return new(unserved, costs);
    }

    private static double TotalIn(List<double[]> loads, int t)
    {
        var total = 0.0;
        foreach (var load in loads)
        {
            total += load[t];
        }

        return total;
    }
}
