using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>
/// Combined heat and power from gas, in a fixed ratio: Zhou et al. (2022), eq. 10 and 11. It holds no reserve.
/// </summary>
public sealed record Chp : CommittedUnit
{
    [Key("The electricity from each MWh of gas. Its limits, ramps and curves are in electricity.", Min = 0.01, Max = 1)]
    public required double ElectricEfficiency { get; init; }

    [Key("The heat from each MWh of gas.", Min = 0.01, Max = 1)]
    public required double HeatEfficiency { get; init; }

    internal override ConversionFactors Conversion =>
        new(Power: 1, Heat: HeatEfficiency / ElectricEfficiency, Gas: 1 / ElectricEfficiency);

    public override AssetRule CreateRule(CheckContext context) => new ChpRule(this, context);

    public override IEnumerable<KeyProblem> Validate() =>
        ElectricEfficiency + HeatEfficiency <= Gas.MaxEfficiency
            ? base.Validate()
            :
            [
                new(
                    "heat_efficiency",
                    $"and electric_efficiency ({ElectricEfficiency.Show()}) "
                        + $"must together be at most {Gas.MaxEfficiency.Show()}"
                ),
                .. base.Validate(),
            ];
}
