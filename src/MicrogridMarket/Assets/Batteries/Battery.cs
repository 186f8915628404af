using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>A store of electricity: <c>type: battery</c>.</summary>
public sealed record Battery : Store
{
    [Key(
        "The most reserve. The energy at the period's start must "
            + "cover its discharge and its reserve for the whole period.",
        Unit = "MW",
        Min = 0
    )]
    public double MaxReserve { get; init; }

    internal override double ReserveLimit => MaxReserve;

    public override AssetRule CreateRule(CheckContext context) => new StoreRule(this, MaxReserve, context);
}
