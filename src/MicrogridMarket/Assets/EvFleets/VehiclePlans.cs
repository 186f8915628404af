using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// Reads one period's <see cref="AssetPlan.Details"/> of a fleet. It has three figures for each stay that is plugged
/// in, in the depot's order.
/// </summary>
internal readonly struct VehiclePlans(double[] details)
{
    private const int Figures = 3;

    public static Expression[] Of(Expression energyBefore, Expression power, Expression energyAfter) =>
        [energyBefore, power, energyAfter];

    /// <summary>In MWh.</summary>
    public double EnergyBefore(int place) => details[Figures * place];

    /// <summary>In MW. It is positive while the vehicle discharges.</summary>
    public double Power(int place) => details[(Figures * place) + 1];

    /// <summary>In MWh.</summary>
    public double EnergyAfter(int place) => details[(Figures * place) + 2];
}
