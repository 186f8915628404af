using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>
/// Eq. (I1): the value of stored energy while the grid is lost. With the probability that the outage lasts, the next
/// period is spent in the island too. Otherwise the usual storage value returns.
/// </summary>
internal sealed class IslandValues
{
    // Each function is kept in this many equal pieces, since mixing two would otherwise add up their pieces.
    private const int Pieces = 32;

    // Later load counts a little less than its value, so that none is shed now for the sake of an equal one later.
    private const double Discount = 0.95;

    private readonly ConcaveFunction[] values;
    private readonly Outage outage;

    public IslandValues(Store store, StorageValues usual, IslandOutlook island, Timeline timeline)
    {
        outage = island.Outage;
        values = new ConcaveFunction[timeline.Count];
        values[^1] = usual.After(timeline.Count - 1, isRealTime: true);
        var width = (store.Capacity - store.MinEnergy) / Pieces;
        for (var t = timeline.Count - 1; t > 0; t--)
        {
            var lasts = outage.StaysOutIn(t, timeline.Hours);
            var ifRepaired = usual.After(t - 1, isRealTime: true);
            var ifLasting = values[t]
                .Convolve(Reward(store, island, t, timeline.Hours))
                .RestrictTo(store.MinEnergy, store.Capacity)
                .Stretch(store.MinEnergy, 1 / store.Retention(timeline.Hours));
            (double, double) Piece(int k)
            {
                var from = store.MinEnergy + (k * width);
                var rise =
                    (lasts * ifLasting.Rise(from, from + width)) + ((1 - lasts) * ifRepaired.Rise(from, from + width));
                return (width, rise / width);
            }

            values[t - 1] =
                lasts == 0
                    ? ifRepaired
                    : new ConcaveFunction(store.MinEnergy, Enumerable.Range(0, Pieces).Select(Piece));
        }
    }

    /// <summary>
    /// Against the state of charge at the period's end. It is null where the plan knows of the outage.
    /// </summary>
    public ConcaveFunction? After(int period) => outage.LeavesOut(period) ? null : values[period];

    /// <summary>What a period in the island earns, against the energy drawn from the store.</summary>
    private static ConcaveFunction Reward(Store store, IslandOutlook island, int period, double hours)
    {
        // Its first MW replace the dearest supply. Between two prices of the list, the lower one is taken.
        var pieces = new List<(double Length, double Slope)>();
        var from = -store.MaxCharge;
        for (var k = island.Prices.Length - 1; k >= 0; k--)
        {
            var to = k == 0 ? store.MaxDischarge : Math.Clamp(island.NeedAt(period, k), from, store.MaxDischarge);
            var price = Discount * Math.Max(0, island.Prices[k]);
            var charging = Math.Min(0, to) - Math.Min(0, from);
            var discharging = Math.Max(0, to) - Math.Max(0, from);
            pieces.Add((hours * charging * store.ChargeEfficiency, (price + store.Cost) / store.ChargeEfficiency));
            pieces.Add(
                (hours * discharging / store.DischargeEfficiency, (price - store.Cost) * store.DischargeEfficiency)
            );
            from = to;
        }

        return new ConcaveFunction(-hours * store.MaxCharge * store.ChargeEfficiency, pieces);
    }
}
