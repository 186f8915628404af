using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;

namespace MicrogridMarket.Evaluation;

/// <summary>What a schedule costs, and the limits that it breaks.</summary>
/// <param name="Account">Its account, with all trade as day-ahead revenue.</param>
/// <param name="EstimationCost">Its estimation costs.</param>
/// <param name="Positions">By period.</param>
/// <param name="Outputs">By period, and then by asset.</param>
/// <param name="BrokenLimits">In order of time.</param>
internal sealed record ScheduleEvaluation(
    Account Account,
    double EstimationCost,
    PositionRecord[] Positions,
    AssetOutput[][] Outputs,
    IReadOnlyList<BrokenLimit> BrokenLimits
)
{
    /// <summary>
    /// What plans minimise: operating cost, lost load, net purchases, retail revenue forgone, and estimation costs.
    /// </summary>
    public double Objective => Account.OwnCost - Account.MarketRevenue + EstimationCost;
}
