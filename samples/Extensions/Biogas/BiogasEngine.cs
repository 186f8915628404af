using MicrogridMarket.Assets;
using MicrogridMarket.Scenarios;

namespace Extensions.Biogas;

/// <summary>A kind of asset: an engine whose digester gives a fixed amount of fuel each day.</summary>
public sealed record BiogasEngine : Asset
{
    [Key("The most output.", Unit = "MW", Min = 0)]
    public required double MaxPower { get; init; }

    [Key("The energy that a day's fuel can give. Fuel that is left at the day's end is flared.", Unit = "MWh", Min = 0)]
    public required double DailyEnergy { get; init; }

    [Key("The running cost.", Unit = "per MWh")]
    public double Cost { get; init; }

    public override double Size => MaxPower;

    public override AssetFormulation Formulate(FormulationContext context) => new BiogasFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new BiogasOperator(this, plan, context.Timeline);

    public override AssetRule CreateRule(CheckContext context) => new BiogasRule(this, context);
}
