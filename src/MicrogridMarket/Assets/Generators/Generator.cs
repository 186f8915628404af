using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>A dispatchable unit, such as a diesel engine or a microturbine: <c>type: generator</c>.</summary>
public sealed record Generator : CommittedUnit
{
    [Key("The most reserve, while on. Ramps do not limit it.", Unit = "MW", Min = 0)]
    public double MaxReserve { get; init; }

    [Key("The cost of holding reserve.", Unit = "per MW per hour", Min = 0)]
    public double ReserveCost { get; init; }

    internal override (double Limit, double Cost) Reserve => (MaxReserve, ReserveCost);

    public override AssetRule CreateRule(CheckContext context) => new UnitRule(this, MaxReserve, ReserveCost, context);
}
