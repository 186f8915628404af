using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Markets;

/// <summary>No local trade, so that each microgrid faces the grid alone: <c>design: grid_only</c>.</summary>
public sealed record GridOnlyDesign : MarketDesign
{
    [Key(
        "Each microgrid has one of this many equal shares of the feeder and of the reserve requirement.",
        Min = 1,
        Default = "the number of microgrids"
    )]
    public int? Shares { get; init; }

    internal override int? SeparateShares => Shares;

    public override MarketMechanism CreateMechanism(MarketRules rules) => new SeparateAuctions(rules, Shares);

    internal override MarketDesign For(int microgrids) => this with { Shares = Shares ?? microgrids };
}
