using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;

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

    // For one day: by unit, then by period, and then for each output that its commitment allows. The plan's is first.
    private (int Day, Output[][][] Outputs) known = (-1, []);

    /// <summary>The sum over its units. One unit's profit does not pay for another's loss.</summary>
    /// <param name="day">From 0.</param>
    /// <param name="resultIn">Gives its day-ahead prices in one of the study's periods.</param>
    /// <param name="isStopped">By asset and period, whether the day-ahead market has switched it off.</param>
    public double For(int day, Func<int, AuctionResult> resultIn, Func<int, int, bool> isStopped)
    {
        var today = setup.Timeline.Days[day];
        if (known.Day != day)
        {
            known = (day, Array.ConvertAll(units, unit => today.Map(t => OutputsOf(unit, today.First + t))));
        }

        double ProfitOf(int unit, Output[][] outputs) =>
            today
                .Map(t =>
                    isStopped(unit, today.First + t)
                        ? 0
                        : Profit(outputs[t], today.First + t, resultIn(today.First + t))
                )
                .Sum();
        return units.Zip(known.Outputs, (unit, outputs) => Math.Max(0, -ProfitOf(unit, outputs))).Sum();
    }

    /// <summary>
    /// The profit of the planned output, plus what a surprise in the prices lets it gain by another. So a loss that the
    /// auction itself avoids, by turning the unit down, is not paid.
    /// </summary>
    private double Profit(Output[] outputs, int period, in AuctionResult result)
    {
        var expected = (Energy: plan.ExpectedPrices.Energy[period], Reserve: plan.ExpectedPrices.Reserve[period]);
        var actual = (Energy: result.EnergyPrice ?? expected.Energy, Reserve: result.ReservePrice);
        double At(Output output, (double Energy, double Reserve) prices) =>
            (setup.Timeline.Hours * ((output.Power * prices.Energy) + (output.Reserve * prices.Reserve))) - output.Cost;
        double GainAt((double, double) prices) => outputs.Max(output => At(output, prices)) - At(outputs[0], prices);
        return At(outputs[0], actual) + Math.Max(0, GainAt(actual) - GainAt(expected));
    }

    private Output[] OutputsOf(int asset, int period)
    {
        var unit = (CommittedUnit)microgrid.Assets[asset];
        var planned = plan.Assets[asset];
        var steps = setup.Market.BidSteps;
        var others = Enumerable
            .Range(0, planned.On[period] ? steps + 1 : 0)
            .Select(step => unit.MinPower + ((unit.MaxPower - unit.MinPower) * step / steps));
        return
        [
            Costed(asset, period, planned.Power[period], planned.Reserve[period]),
            .. others.Select(power => Costed(asset, period, power, reserve: 0)),
        ];
    }

    /// <summary>Its cost counts any start, gas and carbon, less its heat at the plan's marginal value.</summary>
    private Output Costed(int asset, int period, double power, double reserve)
    {
        var output = new AssetOutput { Power = power, Reserve = reserve };
        portfolio.PlannedState(period).Deliver(asset, ref output);
        microgrid.Assets[asset].Conversion.Apply(power, ref output);
        var heatValue = output.Heat * plan.HeatValues.ElementAtOrDefault(period);
        var fuelLessHeat = setup.Timeline.Hours * ((output.Gas * setup.GasCost(period)) - heatValue);
        return new Output(
            output.Power,
            reserve,
            output.Cost + (setup.Market.CarbonPrice * output.Emission) + fuelLessHeat
        );
    }

    private readonly record struct Output(double Power, double Reserve, double Cost);
}
