using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Microgrids;

/// <summary>
/// Stands between a microgrid's bus and the market. Bids, awards and the connection's limit are on the market's side.
/// </summary>
public sealed record Transformer : ScenarioPart
{
    [Key(
        "The share of energy that comes through, either way. A bare number sets this.",
        Min = 0.5,
        Max = 1,
        Shorthand = true
    )]
    public double Efficiency { get; init; } = 1;

    [Key("Maintenance, on the energy bought or sold.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    /// <summary>The MW sold in the market, from those that leave the bus.</summary>
    internal static double ToMarket(double power, double efficiency) =>
        power > 0 ? power * efficiency : power / efficiency;

    /// <summary>A day-ahead curve as the bus sees it.</summary>
    internal BidCurve ToBus(BidCurve curve)
    {
        double[] prices = [.. curve.Prices.Zip(curve.Energy, (price, energy) => ValueOnBus(price, energy, price))];
        for (var k = 1; k < prices.Length; k++)
        {
            prices[k] = Math.Max(prices[k], prices[k - 1]);
        }

        return curve with
        {
            Prices = prices,
            Energy = Array.ConvertAll(curve.Energy, ToBus),
        };
    }

    /// <summary>Turns the awarded MW of each block of a bid into MW on the bus.</summary>
    internal void ToBus(Span<double> awards)
    {
        var sold = 0.0;
        var bought = 0.0;
        foreach (ref var award in awards)
        {
            sold += Math.Max(0, award);
            bought += Math.Max(0, -award);
            award = ToBus(award);
        }

        // What it both buys and sells never passes the transformer, so the highest-priced sales need not make up those
        // losses.
        var avoidedLosses = Math.Min(sold, bought) * ((1 / Efficiency) - Efficiency);
        for (var k = awards.Length - 1; k >= 0 && avoidedLosses > 0; k--)
        {
            var reduction = Math.Clamp(awards[k], 0, avoidedLosses);
            awards[k] -= reduction;
            avoidedLosses -= reduction;
        }
    }

    /// <summary>The marginal value of a MWh on the bus, from that in the market.</summary>
    /// <param name="marketValue">Per MWh.</param>
    /// <param name="export">The net MW sold.</param>
    /// <param name="withNoFlow">
    /// With no flow, the value may lie anywhere between those of the two directions. It is then nearest this.
    /// </param>
    internal double ValueOnBus(double marketValue, double export, double withNoFlow)
    {
        var importing = (marketValue + Cost) / Efficiency;
        var exporting = (marketValue - Cost) * Efficiency;
        return export > Block.Tolerance ? exporting
            : export < -Block.Tolerance ? importing
            : Math.Min(Math.Max(withNoFlow, exporting), importing);
    }

    private double ToBus(double sold) => sold > 0 ? sold / Efficiency : sold * Efficiency;
}
