using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.Generators;

internal sealed record Generator : CommittedUnit
{
    [Key("The most reserve, while on. Ramps do not limit it.", Unit = "MW", Min = 0)]
    public double MaxReserve { get; init; }

    [Key("The cost of holding reserve.", Unit = "per MW per hour", Min = 0)]
    public double ReserveCost { get; init; }

    public override (double Most, double Cost) Reserve => (MaxReserve, ReserveCost);
}
