using MicrogridMarket.Markets;
using MicrogridMarket.Networks;

namespace MicrogridMarket.Simulation;

/// <summary>
/// The price at each bus in one auction, in its four parts: eq. (N9). It is filled in anew for each auction.
/// </summary>
internal sealed class BusPrices(int buses)
{
    /// <summary>The price at the slack bus, which is the first part everywhere.</summary>
    public double Energy { get; private set; }

    public double[] Loss { get; } = new double[buses];

    public double[] Congestion { get; } = new double[buses];

    public double[] Voltage { get; } = new double[buses];

    /// <summary>The price of a Mvar for an hour. It is no part of the price of a MWh.</summary>
    public double[] Reactive { get; } = new double[buses];

    public double Whole(int bus) => Energy + Loss[bus] + Congestion[bus] + Voltage[bus];

    public void Fill(double? energyPrice, NetworkClearing cleared)
    {
        var model = cleared.Terms.Model;
        var factors = model.Balance.ByBus;
        Energy = energyPrice ?? 0;
        for (var bus = 0; bus < buses; bus++)
        {
            Loss[bus] = Energy * (factors[bus].Real - 1);
            Reactive[bus] = Energy * factors[bus].Imaginary;
        }

        Array.Clear(Congestion);
        Array.Clear(Voltage);
        foreach (var (limit, price, _) in cleared.Limits)
        {
            var part = model.Flow.Limits[limit].Kind == LimitKind.Rating ? Congestion : Voltage;
            var relief = model.RowOf(limit).ByBus;
            for (var bus = 0; bus < buses; bus++)
            {
                part[bus] += price * relief[bus].Real;
                Reactive[bus] += price * relief[bus].Imaginary;
            }
        }
    }
}
