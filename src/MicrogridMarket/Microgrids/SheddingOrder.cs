using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Microgrids;

/// <summary>A microgrid's demands for electricity, or for heat, in the order in which they are shed.</summary>
/// <param name="Loads">Each asset that may have such a demand, with its value per MWh, cheapest first.</param>
internal sealed record SheddingOrder((int Asset, double Value)[] Loads)
{
    /// <summary>It is null if none of them has a value of its own.</summary>
    public static SheddingOrder? Of(Microgrid microgrid, MarketRules rules, bool isHeat)
    {
        var assets = microgrid
            .Assets.Index()
            .Where(each => each.Item.Input?.Role == (isHeat ? InputRole.Heat : InputRole.Load))
            .ToList();
        var loads = assets.Select(each => (each.Index, Value: microgrid.LostLoadCost(rules, each.Item)));
        return assets.Exists(each => each.Item.LostLoadValue is not null)
            ? new([.. loads.OrderBy(each => each.Value)])
            : null;
    }

    /// <summary>What shedding some MW costs an hour. Any more than the loads take has the highest value.</summary>
    public Pack CostOf(Pack unserved, ReadOnlySpan<OutputPack> outputs)
    {
        Pack cost = 0;
        foreach (var (asset, value) in Loads)
        {
            var shed = Pack.Min(Pack.Max(-outputs[asset].Power - outputs[asset].Heat, 0), unserved);
            cost += shed * value;
            unserved -= shed;
        }

        return cost + (unserved * Loads[^1].Value);
    }
}
