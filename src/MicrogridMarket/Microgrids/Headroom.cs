using MicrogridMarket.Assets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Microgrids;

/// <summary>
/// Ma et al. (2015), eq. 8, and Rezaei et al. (2018), eq. 33: what running units and demand response have left, after
/// energy and reserve. The second counts stopped units too, which cannot respond.
/// </summary>
public sealed record Headroom : ScenarioPart
{
    [Key("The headroom as a share of its loads, before any response or shift.", Min = 0, Max = 10)]
    public double LoadShare { get; init; }

    [Key("Headroom beyond that.", Unit = "MW", Min = 0, Max = Asset.MaxQuantity)]
    public Series Power { get; init; } = 0;

    /// <summary>The MW of headroom that a period needs, at a given load.</summary>
    internal double Requirement(int period, double load) => (LoadShare * load) + Power[period];
}
