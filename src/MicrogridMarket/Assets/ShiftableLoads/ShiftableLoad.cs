using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>A load of which a share may move within the day: Basu et al. (2024), eq. 32 to 36.</summary>
public sealed record ShiftableLoad : Asset
{
    [Key(
        "The demand before any shift. Retail revenue is earned on it, less what is never made up.",
        Unit = "MW",
        Min = 0,
        Max = MaxQuantity
    )]
    public required UncertainSeries Power { get; init; }

    [Key("The most by which a period's demand is lowered, as a share of it.", Min = 0, Max = 1)]
    public required double MaxDown { get; init; }

    [Key("The most by which it is raised, likewise.", Min = 0, Max = 100, Default = "`max_down`")]
    public double? MaxUp { get; init; }

    [Key("Paid on energy that is moved out of a period.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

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

    public override AssetFormulation Formulate(FormulationContext context) =>
        new ShiftableLoadFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new ShiftableLoadOperator(this, plan, context);

    public override AssetRule CreateRule(CheckContext context) => new ShiftableLoadRule(this, context);
}
