using MicrogridMarket.Assets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>Eq. (P1): what a <see cref="MicrogridDispatch"/> really pays and earns, apart from its trade.</summary>
internal sealed class DispatchCosts
{
    /// <param name="owner">The microgrid in its model.</param>
    /// <param name="dispatch">All of it but its costs and penalties.</param>
    /// <param name="load">The MW of its loads, by period.</param>
    /// <param name="sheddingCosts">By period, what the load that it sheds is worth per hour.</param>
    /// <param name="transformerWear">By period.</param>
    public DispatchCosts(
        MicrogridFormulation owner,
        MicrogridDispatch dispatch,
        double[] load,
        Expression[] sheddingCosts,
        Expression[] transformerWear
    )
    {
        var microgrid = owner.Microgrid;
        var horizon = owner.Horizon;
        var hours = horizon.Hours;
        var rules = owner.Setup.Market;
        var unserved = dispatch.Unserved;
        var givenUp = dispatch.Total(asset => asset.LostLoad);
        var demand = dispatch.Total(asset => asset.Demand);
        var assetCost = dispatch.Total(asset => asset.Cost);
        var givenUpCosts = GivenUp(owner, dispatch, asset => microgrid.LostLoadCost(rules, asset));
        var givenUpByLoads = GivenUp(owner, dispatch, asset => asset.Input?.Role == InputRole.Load ? 1 : 0);
        var lostLoadCosts = horizon.Map(t => hours * (sheddingCosts[t] + givenUpCosts[t]));
        var unbilled = horizon.Map(t => hours * (unserved[t] + givenUpByLoads[t]));
        var retailPrices = microgrid.RetailPrice.Over(horizon);
        var fullRetail = horizon.Map(t => hours * retailPrices[t] * load[t]);
        var retail = horizon.Map(t => retailPrices[t] * ((hours * demand[t]) - unbilled[t]));
        UnservedEnergy = Expression.Sum(horizon.Map(t => hours * (unserved[t] + givenUp[t])));
        Shedding = Expression.Sum(horizon.Map(t => lostLoadCosts[t] + (retailPrices[t] * unbilled[t])));
        FullRetailRevenue = fullRetail.Sum();
        RetailRevenue = Expression.Sum(retail);
        ByPeriod = horizon.Map(t =>
            Expression.Sum([
                assetCost[t],
                transformerWear[t],
                dispatch.Heat?.Cost[t] ?? 0,
                rules.CarbonPrice * dispatch.OwnEmission[t],
                lostLoadCosts[t],
                fullRetail[t] - retail[t],
                dispatch.Peak?.Costs[t] ?? 0,
            ])
        );
        Total = Expression.Sum(ByPeriod);
    }

    /// <summary>
    /// Operating cost, lost load and heat at their values, the demand charge, and the retail revenue forgone.
    /// </summary>
    public Expression Total { get; }

    /// <summary>The same by period.</summary>
    public Expression[] ByPeriod { get; }

    /// <summary>In MWh, with shifted load that is never made up.</summary>
    public Expression UnservedEnergy { get; }

    /// <summary>What that energy costs it, with the retail revenue forgone.</summary>
    public Expression Shedding { get; }

    /// <summary>Earned on the load that is served.</summary>
    public Expression RetailRevenue { get; }

    /// <summary>The retail revenue if no load were shed, cut or raised.</summary>
    public Expression FullRetailRevenue { get; }

    /// <summary>By period, the MW of load that assets give up themselves, each times a weight.</summary>
    private static Expression[] GivenUp(
        MicrogridFormulation owner,
        MicrogridDispatch dispatch,
        Func<Asset, double> weight
    )
    {
        var total = new Expression[owner.Horizon.Count];
        for (var a = 0; a < dispatch.OwnDispatch.Count; a++)
        {
            if (dispatch.OwnDispatch[a].LostLoad is { } lost)
            {
                var factor = weight(owner.Microgrid.Assets[a]);
                total = owner.Horizon.Map(t => total[t] + (factor * lost[t]));
            }
        }

        return total;
    }
}
