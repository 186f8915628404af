using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>Plant that gives anything from 0 up to what the weather allows.</summary>
public abstract record Renewable : Equipment
{
    [Key("The rated power.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double Capacity { get; init; }

    [Key("The share of the capacity that the weather allows. Give this or the weather itself.", Min = 0, Max = 1)]
    public UncertainSeries? Availability { get; init; }

    [Key("The cost of energy made. A subsidy is negative.", Unit = "per MWh")]
    public double Cost { get; init; }

    [Key("The cost of energy that was available but not made.", Unit = "per MWh", Min = 0)]
    public double CurtailmentCost { get; init; }

    [Key(
        "Costs of scheduling more or less than the weather may bring. "
            + "They enter the objective of plans and are reported, but are no part of profit.",
        Default = "none"
    )]
    public Estimation? Estimation { get; init; }

    public override AssetInput Input =>
        Availability is not null ? AssetInput.OfAvailability(Availability, Capacity) : InputFrom(Weather.Series!);

    /// <summary>The key that gives the weather in place of an availability, and its series.</summary>
    private protected abstract (string Key, UncertainSeries? Series) Weather { get; }

    public override double Size => Capacity;

    public override AssetFormulation Formulate(FormulationContext context) => new RenewableFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new RenewableOperator(this, plan, context.Timeline);

    public override AssetRule CreateRule(CheckContext context) => new RenewableRule(this, context);

    internal override double FirmOutput(double input) => input;

    internal AssetInput InputFrom(UncertainSeries weather) =>
        new(InputRole.Renewable, weather, value => Capacity * ShareAt(value), Capacity) { IsWeather = true };

    public override IEnumerable<KeyProblem> Validate()
    {
        if ((Availability is null) == (Weather.Series is null))
        {
            yield return new("availability", $"give exactly one of availability and {Weather.Key}");
        }
        else if (Estimation is not null && (Estimation.Weather ?? Input.Series).Error is null)
        {
            yield return new(
                "estimation",
                "needs an error to estimate with: on the plant's own series, or on estimation.weather"
            );
        }
    }

    /// <summary>The power curve: the share of the capacity that some weather gives.</summary>
    private protected abstract double ShareAt(double weather);
}
