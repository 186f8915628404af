using MicrogridMarket.Assets;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Evaluation;

/// <summary>One microgrid's first day, from any source. The jagged arrays are by asset and then by period.</summary>
/// <param name="Output">MW of each asset's own output: see <see cref="ConversionFactors"/>.</param>
/// <param name="Reserve">MW held.</param>
/// <param name="Commitment">See <see cref="ICommittable"/>; empty for other assets.</param>
/// <param name="Unserved">MW shed.</param>
internal sealed record DaySchedule(double[][] Output, double[][] Reserve, int[][] Commitment, double[] Unserved)
{
    /// <summary>Net MW bought, if the source states it. Otherwise it is what balances.</summary>
    public double[]? Import { get; init; }

    /// <summary>By asset, the <see cref="AssetPlan.Details"/> of the plan that it comes from, if it does.</summary>
    public double[][][]? Details { get; init; }

    public static DaySchedule Of(Plan plan) =>
        new(
            Array.ConvertAll(plan.Assets, asset => asset.Power),
            Array.ConvertAll(plan.Assets, asset => asset.Reserve),
            Array.ConvertAll(plan.Assets, asset =>
                asset.Mode.Length > 0 ? asset.Mode : Array.ConvertAll(asset.On, on => on ? 1 : 0)
            ),
            plan.Unserved
        )
        {
            Details = Array.ConvertAll(plan.Assets, asset => asset.Details),
        };
}
