using MicrogridMarket.Assets.Generators;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.Chps;

/// <summary>Combined heat and power from gas, in a fixed ratio: Zhou et al. (2022), eq. 10 and 11. It holds no reserve.</summary>
internal sealed record Chp : CommittedUnit
{
    [Key("The electricity from each MWh of gas. Its limits, ramps and curves are in electricity.", Min = 0.01, Max = 1)]
    public required double ElectricEfficiency { get; init; }

    [Key("The heat from each MWh of gas.", Min = 0.01, Max = 1)]
    public required double HeatEfficiency { get; init; }

    public override ConversionFactors Conversion => new(1, HeatEfficiency / ElectricEfficiency, 1 / ElectricEfficiency);

    // A condensing unit can pass 1 on the lower heating value, but not by more than this.
    public override IEnumerable<KeyProblem> Validate() => ElectricEfficiency + HeatEfficiency <= 1.12 ? base.Validate()
        : [new("heat_efficiency", $"and electric_efficiency ({ElectricEfficiency.Show()}) must together be at most 1.12"), .. base.Validate()];
}
