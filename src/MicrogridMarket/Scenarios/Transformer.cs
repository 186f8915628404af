using MicrogridMarket.Markets;

namespace MicrogridMarket.Scenarios;

/// <summary>Stands between a microgrid's bus and the market. Bids, awards and the connection's limit are on the market's side.</summary>
internal sealed record Transformer : ScenarioPart
{
    [Key("The share of energy that comes through, either way. A bare number sets this.", Min = 0.5, Max = 1, Shorthand = true)]
    public double Efficiency { get; init; } = 1;

    [Key("Maintenance, on the energy bought or sold.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    /// <summary>The MW sold in the market, from those that leave the bus.</summary>
    public static double Outside(double power, double efficiency) => power > 0 ? power * efficiency : power / efficiency;

    /// <summary>The worth of a MWh on the bus, from that in the market. With no flow, it may lie anywhere between the two ways.</summary>
    public double ValueInside(double outside, double export, double guess)
    {
        var (importing, exporting) = ((outside + Cost) / Efficiency, (outside - Cost) * Efficiency);
        return export > Block.Tolerance ? exporting : export < -Block.Tolerance ? importing : Math.Min(Math.Max(guess, exporting), importing);
    }
}
