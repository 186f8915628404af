namespace MicrogridMarket.Assets;

/// <summary>An asset's plan, by period. An array that does not apply to its kind is empty.</summary>
/// <param name="Power">MW into the microgrid.</param>
/// <param name="Reserve">MW held.</param>
/// <param name="Input">The demand or available MW that the plan assumed.</param>
/// <param name="Stored">MWh at the period's end.</param>
/// <param name="On">The commitment, which holds in every run.</param>
internal sealed record AssetPlan(double[] Power, double[] Reserve, double[] Input, double[] Stored, bool[] On)
{
    public AssetPlan Then(AssetPlan next) => new(
        [.. Power, .. next.Power], [.. Reserve, .. next.Reserve], [.. Input, .. next.Input], [.. Stored, .. next.Stored], [.. On, .. next.On]);
}
