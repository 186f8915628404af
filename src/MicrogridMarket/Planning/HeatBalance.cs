using MicrogridMarket.Assets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>
/// A microgrid's heat and gas in one planning scenario: eq. (P5). Heat may go unserved or be dumped, so it always
/// balances.
/// </summary>
internal sealed class HeatBalance
{
    /// <param name="owner">The microgrid in its model.</param>
    /// <param name="dispatches">Each asset's dispatch, in its own output.</param>
    public HeatBalance(MicrogridFormulation owner, AssetDispatch[] dispatches)
    {
        var model = owner.Model;
        var horizon = owner.Horizon;
        var microgrid = owner.Microgrid;
        var gas = owner.Setup.Gas;
        var assets = microgrid
            .Assets.Zip(dispatches, (asset, dispatch) => (asset.Conversion, Dispatch: dispatch))
            .Where(asset => asset.Conversion.Heat > 0)
            .ToList();
        Expression Total(Func<ConversionFactors, double> factor, int t) =>
            Expression.Sum(assets.Select(asset => factor(asset.Conversion) * asset.Dispatch.Power[t]));

        var (unserved, lostHeatCosts) = SheddingFormulation.Add(owner, dispatches, isHeat: true);
        var dumped = horizon.Map(_ => model.Variable());
        var gasBurnt = horizon.Map(t => horizon.Hours * Total(conversion => conversion.Gas, t));
        Rows = horizon.Map(t => model.Equal(Total(conversion => conversion.Heat, t) + unserved[t], dumped[t]));
        UnservedEnergy = horizon.Hours * Expression.Sum(unserved);
        SheddingCost = horizon.Hours * Expression.Sum(lostHeatCosts);
        Emission = horizon.Map(t => (gas?.Emission ?? 0) * gasBurnt[t]);

        Expression GasCost(int t) => (gas?.Price[horizon.First + t] ?? 0) * gasBurnt[t];
        Expression DumpCost(int t) => horizon.Hours * microgrid.HeatDumpCost * dumped[t];
        Expression LostHeatCost(int t) => horizon.Hours * lostHeatCosts[t];
        Cost = horizon.Map(t => GasCost(t) + DumpCost(t) + LostHeatCost(t));
    }

    /// <summary>Their duals are the marginal value of heat.</summary>
    public int[] Rows { get; }

    /// <summary>In MWh.</summary>
    public Expression UnservedEnergy { get; }

    /// <summary>What that heat costs it.</summary>
    public Expression SheddingCost { get; }

    /// <summary>The gas's kg in each period.</summary>
    public Expression[] Emission { get; }

    /// <summary>The cost of gas, lost heat and dumping in each period.</summary>
    public Expression[] Cost { get; }
}
