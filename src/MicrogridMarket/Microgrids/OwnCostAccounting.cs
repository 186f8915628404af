using MicrogridMarket.Assets;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Microgrids;

/// <summary>Enters what a microgrid's own assets and customers cost and earn, apart from any trade.</summary>
internal sealed class OwnCostAccounting(MarketSetup setup, Microgrid microgrid)
{
    private readonly double hours = setup.Timeline.Hours;
    private readonly double valueOfLostLoad = microgrid.LostLoadCost(setup.Market);
    private readonly double lostHeatCost = microgrid.LostHeatCost(setup.Market);
    private readonly int[] loads = [.. microgrid.Assets.Index().Where(asset => asset.Item.Input?.Role == InputRole.Load).Select(asset => asset.Index)];
    private readonly int[] heatLoads = [.. microgrid.Assets.Index().Where(asset => asset.Item.Input?.Role == InputRole.Heat).Select(asset => asset.Index)];
    private readonly bool hasHeat = microgrid.Assets.Any(asset => asset.Conversion.Heat > 0);

    /// <summary>Returns the MW of load that were lost.</summary>
    public double Enter(ref Account account, int period, in PositionRecord position, ReadOnlySpan<double> inputs, ReadOnlySpan<AssetOutput> outputs)
    {
        var (unserved, demand, cost, emission, gas) = (position.Unserved, 0.0, 0.0, 0.0, 0.0);
        foreach (ref readonly var output in outputs)
        {
            (unserved, cost, emission, gas) = (unserved + output.LostLoad, cost + output.Cost, emission + output.Emission, gas + output.Gas);
        }

        var forgone = unserved;
        foreach (var a in loads)
        {
            (demand, forgone) = (demand + outputs[a].Demand, forgone + (inputs[a] - outputs[a].Demand));
        }

        if (hasHeat)
        {
            var (gasPrice, gasEmission) = setup.Gas is { } supply ? (supply.Price[period], supply.Emission) : default;
            (cost, emission) = (cost + (hours * ((gasPrice * gas) + (microgrid.HeatDumpCost * position.DumpedHeat))), emission + (hours * gasEmission * gas));
            EnterHeat(ref account, position, inputs, gas, gasPrice);
        }

        var carbon = setup.Market.CarbonPrice * emission;
        account.OperatingCost += cost + carbon + (hours * (microgrid.Transformer?.Cost ?? 0) * Math.Abs(position.RealTime.Energy));
        account.CarbonCost += carbon;
        account.Emission += emission;
        account.RetailRevenue += hours * microgrid.RetailPrice * (demand - unserved);
        account.LostRetailRevenue += hours * microgrid.RetailPrice * forgone;
        account.SpilledEnergy += hours * position.Spilled;
        account.UnservedEnergy += hours * unserved;
        account.LostLoadCost += hours * valueOfLostLoad * unserved;
        return unserved;
    }

    private void EnterHeat(ref Account account, in PositionRecord position, ReadOnlySpan<double> inputs, double gas, double gasPrice)
    {
        foreach (var a in heatLoads)
        {
            account.Heat += hours * inputs[a];
        }

        account.Heat -= hours * position.UnservedHeat;
        account.UnservedHeat += hours * position.UnservedHeat;
        account.LostLoadCost += hours * lostHeatCost * position.UnservedHeat;
        account.DumpedHeat += hours * position.DumpedHeat;
        account.Gas += hours * gas;
        account.GasCost += hours * gasPrice * gas;
    }
}
