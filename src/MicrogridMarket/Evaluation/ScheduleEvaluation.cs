using MicrogridMarket.Assets;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Evaluation;

/// <summary>What a schedule costs, and the limits that it breaks.</summary>
/// <param name="Account">Its books, with all trade as day-ahead revenue.</param>
/// <param name="EstimationCost">Its estimation costs.</param>
/// <param name="Positions">By period.</param>
/// <param name="Outputs">By period, and then by asset.</param>
/// <param name="BrokenLimits">In order of time.</param>
internal sealed record ScheduleEvaluation(Account Account, double EstimationCost, PositionRecord[] Positions, AssetOutput[][] Outputs, IReadOnlyList<BrokenLimit> BrokenLimits)
{
    /// <summary>What plans minimise: operating cost, lost load, net purchases, retail revenue forgone, and estimation costs.</summary>
    public double Objective => Account.OwnCost - Account.MarketRevenue + EstimationCost;
}

/// <param name="Period">From 0.</param>
/// <param name="Asset">Null for the microgrid as a whole.</param>
/// <param name="Rule">The limit that is broken.</param>
/// <param name="Amount">By how many MW, MWh or kg, where that is known.</param>
internal readonly record struct BrokenLimit(int Period, string? Asset, string Rule, double? Amount);
