using MicrogridMarket.Assets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's heat and gas in one future. Heat may go unserved or be dumped, so it always balances.</summary>
internal sealed class HeatBalance
{
    /// <param name="owner">The microgrid in its model.</param>
    /// <param name="assets">Each asset's dispatch, in its own output.</param>
    public HeatBalance(MicrogridFormulation owner, AssetDispatch[] assets)
    {
        var (model, horizon, microgrid, gas) = (owner.Model, owner.Horizon, owner.Microgrid, owner.Setup.Gas);
        var hub = microgrid.Assets.Zip(assets, (asset, dispatch) => (asset.Conversion, dispatch.Power, dispatch.FirmLoad)).Where(asset => asset.Conversion.Heat > 0).ToList();
        var unserved = horizon.Map(t => model.Variable(0, hub.Sum(asset => asset.FirmLoad?[t] ?? 0)));
        var dumped = horizon.Map(_ => model.Variable());
        var burnt = horizon.Map(t => horizon.Hours * Expression.Sum(hub.Select(asset => asset.Conversion.Gas * asset.Power[t])));
        Rows = horizon.Map(t => model.Equal(Expression.Sum(hub.Select(asset => asset.Conversion.Heat * asset.Power[t])) + unserved[t], dumped[t]));
        UnservedEnergy = horizon.Hours * Expression.Sum(unserved);
        Emission = horizon.Map(t => (gas?.Emission ?? 0) * burnt[t]);
        Cost = Expression.Sum(horizon.Map(t => ((gas?.Price[horizon.First + t] ?? 0) * burnt[t]) + (horizon.Hours * microgrid.HeatDumpCost * dumped[t])))
            + (microgrid.LostHeatCost(owner.Setup.Market) * UnservedEnergy);
    }

    /// <summary>Their duals are the worth of heat.</summary>
    public int[] Rows { get; }

    /// <summary>MWh.</summary>
    public Expression UnservedEnergy { get; }

    /// <summary>The gas's kg in each period.</summary>
    public Expression[] Emission { get; }

    /// <summary>Of gas, lost heat and dumping.</summary>
    public Expression Cost { get; }
}
