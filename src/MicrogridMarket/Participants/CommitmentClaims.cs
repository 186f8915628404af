using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Participants;

/// <summary>Eq. (X6): what the day-ahead prices leave unpaid of each unit's planned day.</summary>
internal sealed class CommitmentClaims(MarketSetup setup, Microgrid microgrid, Plan plan, AssetPortfolio portfolio)
{
    private readonly int[] units =
    [
        .. Enumerable
            .Range(0, microgrid.Assets.Count)
            .Where(a => microgrid.Assets[a] is CommittedUnit { Conversion.Power: > 0 }),
    ];

    // By day and then by unit. A day's entry is null until it is first needed.
    private readonly double[]?[] netCosts = new double[]?[setup.Timeline.Days.Count];

    /// <summary>The sum over its units. One unit's profit does not pay for another's loss.</summary>
    /// <param name="day">From 0.</param>
    /// <param name="resultIn">Gives its day-ahead prices in one of the study's periods.</param>
    public double For(int day, Func<int, AuctionResult> resultIn)
    {
        var today = setup.Timeline.Days[day];
        var costs = netCosts[day] ??= Array.ConvertAll(units, unit => NetCost(unit, today));
        var claim = 0.0;
        for (var k = 0; k < units.Length; k++)
        {
            var planned = plan.Assets[units[k]];
            var revenue = 0.0;
            for (var t = today.First; t < today.End; t++)
            {
                var prices = resultIn(t);
                var power = microgrid.Assets[units[k]].Conversion.Power * planned.Power[t];
                revenue += power * (prices.EnergyPrice ?? plan.ExpectedPrices.Energy[t]);
                revenue += planned.Reserve[t] * prices.ReservePrice;
            }

            claim += Math.Max(0, costs[k] - (today.Hours * revenue));
        }

        return claim;
    }

    /// <summary>
    /// A unit's planned costs with starts, gas and carbon, less its heat at the plan's marginal value.
    /// </summary>
    private double NetCost(int unit, Horizon day)
    {
        var planned = plan.Assets[unit];
        var cost = 0.0;
        for (var t = day.First; t < day.End; t++)
        {
            var output = new AssetOutput { Power = planned.Power[t], Reserve = planned.Reserve[t] };
            portfolio.PlannedState(t).Deliver(run: 0, unit, ref output);
            microgrid.Assets[unit].Conversion.Apply(output.Power, ref output);
            var heatValue = output.Heat * plan.HeatValues.ElementAtOrDefault(t);
            cost += output.Cost + (setup.Market.CarbonPrice * output.Emission);
            cost += day.Hours * ((output.Gas * setup.GasCost(t)) - heatValue);
        }

        return cost;
    }
}
