using MicrogridMarket.Assets.Storage;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.Batteries;

internal sealed record Battery : Store
{
    [Key("The most reserve. The energy at the period's start must cover its discharge and its reserve for the whole period.", Unit = "MW", Min = 0)]
    public double MaxReserve { get; init; }

    public override double ReserveLimit => MaxReserve;
}
