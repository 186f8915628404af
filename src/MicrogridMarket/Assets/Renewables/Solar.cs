using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>Photovoltaic panels: <c>type: solar</c>.</summary>
public sealed record Solar : Renewable
{
    [Key("The irradiance on the panels, in place of `availability`.", Unit = "W/m²", Min = 0, Max = 2000)]
    public UncertainSeries? Irradiance { get; init; }

    [Key("The irradiance from which it gives its capacity.", Unit = "W/m²", Min = 0, AboveMin = true)]
    public double StandardIrradiance { get; init; } = 1000;

    [Key("Below this, power falls with the square of the irradiance.", Unit = "W/m²", Min = 0)]
    public double KneeIrradiance { get; init; } = 150;

    private protected override (string Key, UncertainSeries? Series) Weather => ("irradiance", Irradiance);

    public override IEnumerable<KeyProblem> Validate() =>
        KneeIrradiance <= StandardIrradiance
            ? base.Validate()
            :
            [
                new("knee_irradiance", $"must be at most standard_irradiance ({StandardIrradiance.Show()})"),
                .. base.Validate(),
            ];

    // Zhou et al. (2022), eq. 6. Eq. 4 of Basu et al. (2024) is the same, but lacks the cap.
    private protected override double ShareAt(double weather) =>
        weather <= 0
            ? 0
            : Math.Min(1, weather / StandardIrradiance * (weather < KneeIrradiance ? weather / KneeIrradiance : 1));
}
