using MicrogridMarket.Statistics;

namespace MicrogridMarket.Assets;

/// <summary>An asset's plan, by period. An array that does not apply to its kind is empty.</summary>
/// <param name="Power">MW of its own output: see <see cref="ConversionFactors"/>.</param>
/// <param name="Reserve">MW held.</param>
/// <param name="Input">The demand or available MW that the plan assumed.</param>
/// <param name="StateOfCharge">MWh at the period's end.</param>
/// <param name="On">The commitment, which holds in every run.</param>
/// <param name="VariesByScenario">Whether the plan leaves the power to real time, and gives only its mean.</param>
internal sealed record AssetPlan(double[] Power, double[] Reserve, double[] Input, double[] StateOfCharge, bool[] On, bool[] VariesByScenario)
{
    /// <summary>For plant that is committed to a direction: 1 to give power, -1 to take it, 0 to stand.</summary>
    public int[] Mode { get; init; } = [];

    /// <summary>The mean of the plans for several futures, which share their commitment.</summary>
    public static AssetPlan MeanOf(AssetPlan[] plans, double[] probabilities)
    {
        double[] Mean(Func<AssetPlan, double[]> part) => Weighted.Sum(plans.Select(part), probabilities);
        var first = plans[0];
        bool[] isOpen = [.. first.Power.Select((power, t) => plans.Any(plan => Math.Abs(plan.Power[t] - power) + Math.Abs(plan.Reserve[t] - first.Reserve[t]) > 1e-7))];
        return new(Mean(plan => plan.Power), Mean(plan => plan.Reserve), Mean(plan => plan.Input), Mean(plan => plan.StateOfCharge), first.On, isOpen) { Mode = first.Mode };
    }

    public AssetPlan Then(AssetPlan next) => new(
        [.. Power, .. next.Power], [.. Reserve, .. next.Reserve], [.. Input, .. next.Input], [.. StateOfCharge, .. next.StateOfCharge],
        [.. On, .. next.On], [.. VariesByScenario, .. next.VariesByScenario])
    {
        Mode = [.. Mode, .. next.Mode],
    };
}
