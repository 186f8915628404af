using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>A store of electricity: <c>type: battery</c>.</summary>
public sealed record Battery : Store
{
    [Key(
        "The most reserve. Stopping its charge counts. The energy at the period's start must cover the net "
            + "discharge that a call would bring, for the whole period.",
        Unit = "MW",
        Min = 0
    )]
    public double MaxReserve { get; init; }

    internal override double ReserveLimit => MaxReserve;

    public override AssetRule CreateRule(CheckContext context) => new StoreRule(this, MaxReserve, context);
}
