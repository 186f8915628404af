using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Microgrids;

/// <summary>Stands between a microgrid's bus and the market. Bids, awards and the connection's limit are on the market's side.</summary>
internal sealed record Transformer : ScenarioPart
{
    [Key("The share of energy that comes through, either way. A bare number sets this.", Min = 0.5, Max = 1, Shorthand = true)]
    public double Efficiency { get; init; } = 1;

    [Key("Maintenance, on the energy bought or sold.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    /// <summary>The MW sold in the market, from those that leave the bus.</summary>
    internal static double ToMarket(double power, double efficiency) => power > 0 ? power * efficiency : power / efficiency;

    /// <summary>The marginal value of a MWh on the bus, from that in the market.</summary>
/// <param name="marketValue">Per MWh.</param>
/// <param name="export">The net MW sold.</param>
/// <param name="withNoFlow">With no flow, the value may lie anywhere between those of the two directions. It is then nearest this.</param>
internal double ValueOnBus(double marketValue, double export, double withNoFlow)
{
var importing = (marketValue + Cost) / Efficiency;
var exporting = (marketValue - Cost) * Efficiency;
return export > Block.Tolerance ? exporting : export < -Block.Tolerance ? importing : Math.Min(Math.Max(withNoFlow, exporting), importing);
}
}
