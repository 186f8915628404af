using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Microgrids;

/// <summary>Enters what a microgrid's own assets and customers cost and earn, apart from any trade.</summary>
internal sealed class OwnCostAccounting(MarketSetup setup, Microgrid microgrid)
{
    private readonly double hours = setup.Timeline.Hours;
    private readonly double valueOfLostLoad = microgrid.LostLoadCost(setup.Market);
    private readonly double valueOfLostHeat = microgrid.LostHeatCost(setup.Market);
    private readonly double[] valuesByAsset =
    [
        .. microgrid.Assets.Select(asset => microgrid.LostLoadCost(setup.Market, asset)),
    ];
    private readonly SheddingOrder? loadOrder = SheddingOrder.Of(microgrid, setup.Market, isHeat: false);
    private readonly SheddingOrder? heatOrder = SheddingOrder.Of(microgrid, setup.Market, isHeat: true);
    private readonly int[] loads = AssetsWith(InputRole.Load, microgrid);
    private readonly int[] heatLoads = AssetsWith(InputRole.Heat, microgrid);
    private readonly bool hasHeat = microgrid.Assets.Any(asset => asset.Conversion.Heat > 0);

    private readonly HashSet<int> billingEnds =
    [
        .. microgrid.DemandCharge?.BillingPeriods(setup.Timeline).Select(billing => billing.End - 1) ?? [],
    ];

    /// <summary>Enters one period of a pack of runs, and returns the MW of load that were lost in it.</summary>
    public Pack Enter(
        ref OwnCostPack account,
        int period,
        in PositionPack position,
        ReadOnlySpan<ConditionsPack> conditions,
        ReadOnlySpan<OutputPack> outputs
    )
    {
        var unserved = position.Unserved;
        Pack cost = 0;
        Pack emission = 0;
        Pack gas = 0;
        foreach (ref readonly var output in outputs)
        {
            unserved += output.LostLoad;
            cost += output.Cost;
            emission += output.Emission;
            gas += output.Gas;
        }

        // Demand response changes the demand, and with it the retail revenue.
        Pack demand = 0;
        var lost = position.Unserved;
        Pack unbilled = 0;
        foreach (var a in loads)
        {
            lost += outputs[a].LostLoad;
            demand += outputs[a].Demand;
            unbilled += conditions[a].Input - outputs[a].Demand;
        }

        if (hasHeat)
        {
            var gasPrice = setup.Gas?.Price[period] ?? 0;
            cost += hours * ((gasPrice * gas) + (microgrid.HeatDumpCost * position.DumpedHeat));
            emission += hours * (setup.Gas?.Emission ?? 0) * gas;
            account.Gas += hours * gas;
            account.GasCost += hours * gasPrice * gas;
            EnterHeat(ref account, position, conditions, outputs);
        }

        var carbonCost = setup.Market.CarbonPrice * emission;
        var transformerWear = hours * (microgrid.Transformer?.Cost ?? 0) * Pack.Abs(position.Energy);
        account.OperatingCost += cost + carbonCost + transformerWear;
        account.CarbonCost += carbonCost;
        account.Emission += emission;
        account.RetailRevenue += hours * microgrid.RetailPrice[period] * (demand - lost);
        account.LostRetailRevenue += hours * microgrid.RetailPrice[period] * (lost + unbilled);
        account.SpilledEnergy += hours * position.Spilled;
        account.UnservedEnergy += hours * unserved;
        if ((unserved > 0).Any)
        {
            account.LostLoadCost += Pack.Where(unserved > 0, hours * CostOfLostLoad(position.Unserved, outputs), 0);
        }
        if (microgrid.DemandCharge is { Price: var price })
        {
            // Each rise of the peak is paid as it happens, so that a day's profit bears what that day caused.
            var peak = Pack.Max(-position.Energy, account.PeakImport);
            account.DemandCharge += price * (peak - account.PeakImport);
            account.PeakImport = billingEnds.Contains(period) ? 0 : peak;
        }

        return unserved;
    }

    private static int[] AssetsWith(InputRole role, Microgrid microgrid) =>
        [.. Enumerable.Range(0, microgrid.Assets.Count).Where(a => microgrid.Assets[a].Input?.Role == role)];

    /// <summary>Per hour, for the load that is shed, and for what assets give up themselves.</summary>
    private Pack CostOfLostLoad(Pack shed, ReadOnlySpan<OutputPack> outputs)
    {
        var cost = loadOrder?.CostOf(shed, outputs) ?? (valueOfLostLoad * shed);
        for (var a = 0; a < outputs.Length; a++)
        {
            cost += valuesByAsset[a] * outputs[a].LostLoad;
        }

        return cost;
    }

    private void EnterHeat(
        ref OwnCostPack account,
        in PositionPack position,
        ReadOnlySpan<ConditionsPack> conditions,
        ReadOnlySpan<OutputPack> outputs
    )
    {
        foreach (var a in heatLoads)
        {
            account.Heat += hours * conditions[a].Input;
        }

        account.Heat -= hours * position.UnservedHeat;
        account.UnservedHeat += hours * position.UnservedHeat;
        account.LostLoadCost +=
            hours * (heatOrder?.CostOf(position.UnservedHeat, outputs) ?? (valueOfLostHeat * position.UnservedHeat));
        account.DumpedHeat += hours * position.DumpedHeat;
    }
}
