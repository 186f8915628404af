using MicrogridMarket.Assets;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's plan for one or more whole days, by period.</summary>
/// <param name="Assets">In the scenario's order.</param>
/// <param name="Energy">Net MW sold.</param>
/// <param name="Reserve">MW held.</param>
/// <param name="Unserved">MW shed.</param>
/// <param name="Values">What the plan takes energy and reserve to be worth inside the microgrid.</param>
/// <param name="Days">Each day's totals.</param>
internal sealed record Plan(AssetPlan[] Assets, double[] Energy, double[] Reserve, double[] Unserved, Prices Values, PlanTotals[] Days)
{
    public Plan Then(Plan next) => new(
        [.. Assets.Zip(next.Assets, (first, second) => first.Then(second))],
        [.. Energy, .. next.Energy],
        [.. Reserve, .. next.Reserve],
        [.. Unserved, .. next.Unserved],
        new Prices([.. Values.Energy, .. next.Values.Energy], [.. Values.Reserve, .. next.Values.Reserve]),
        [.. Days, .. next.Days]);
}

/// <param name="Profit">At the prices that the plan assumed.</param>
/// <param name="RetailRevenue">On the load that it serves.</param>
/// <param name="OwnCost">Operating cost and lost load, before any trade.</param>
/// <param name="Emission">Kg.</param>
/// <param name="Gap">The proven relative gap of its cost.</param>
internal sealed record PlanTotals(double Profit, double RetailRevenue, double OwnCost, double Emission, double Gap);

/// <summary>Prices by period: energy per MWh, and reserve per MW per hour.</summary>
internal sealed record Prices(double[] Energy, double[] Reserve);
