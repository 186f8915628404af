using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>Plant that gives any heat from 0 up to its rating, with no commitment.</summary>
public abstract record Heater : Equipment
{
    [Key("The most heat.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double MaxHeat { get; init; }

    [Key("Maintenance, on the heat made.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    public override double Size => MaxHeat;

    internal override double FirmOutput(double input) => MaxHeat;

    public override AssetFormulation Formulate(FormulationContext context) => new HeaterFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new HeaterOperator(this, plan, context.Timeline.Hours);
}
