using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>Demand that is served unless it is shed: <c>type: load</c>.</summary>
public record Load : Asset
{
    [Key("The demand.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required UncertainSeries Power { get; init; }

    [Key(
        "Paid on the part of it that is not served. The cheapest load is shed first.",
        Unit = "per MWh",
        Min = 0,
        Default = "its microgrid's"
    )]
    public double? ValueOfLostLoad { get; init; }

    internal override double? LostLoadValue => ValueOfLostLoad;

    public override AssetInput Input => AssetInput.OfDemand(InputRole.Load, Power);

    public override double Size => Power.Forecast.Values.Max();

    public override AssetFormulation Formulate(FormulationContext context) => new LoadFormulation();

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) => new LoadOperator();

    public override AssetRule CreateRule(CheckContext context) => new LoadRule(context);

    internal override double FirmOutput(double input) => -input;
}
