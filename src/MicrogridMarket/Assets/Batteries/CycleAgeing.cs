using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>Wear that grows with the depth of a battery's cycles.</summary>
public sealed record CycleAgeing : ScenarioPart
{
    [Key(
        "What one cycle through the whole capacity costs: the price of new cells, over the number of such "
            + "cycles that they last.",
        Min = 0
    )]
    public required double Cost { get; init; }

    [Key("A cycle through the share d of the capacity costs `cost` × d to this power.", Min = 1, Max = 10)]
    public required double Exponent { get; init; }

    /// <summary>Eq. (I3), for a depth as a share of the capacity.</summary>
    internal double CostOfCycle(double depth) => Cost * Math.Pow(depth, Exponent);
}
