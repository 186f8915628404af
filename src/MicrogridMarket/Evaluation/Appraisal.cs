using MicrogridMarket.Assets;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Evaluation;

/// <summary>What a schedule costs, and the limits that it breaks.</summary>
/// <param name="Account">Its books, with all trade as day-ahead revenue.</param>
/// <param name="Guidance">Its estimation costs.</param>
/// <param name="Positions">By period.</param>
/// <param name="Outputs">By period, and then by asset.</param>
/// <param name="Faults">In order of time.</param>
internal sealed record Appraisal(Account Account, double Guidance, PositionRecord[] Positions, AssetOutput[][] Outputs, IReadOnlyList<Fault> Faults)
{
    /// <summary>What plans minimise: operating cost, lost load, net purchases, retail revenue forgone, and estimation costs.</summary>
    public double Objective => Account.OwnCost - Account.MarketRevenue + Guidance;
}

/// <param name="Period">From 0.</param>
/// <param name="Asset">Null for the microgrid as a whole.</param>
/// <param name="Rule">The limit that is broken.</param>
/// <param name="Amount">By how many MW, MWh or kg, where that is known.</param>
internal readonly record struct Fault(int Period, string? Asset, string Rule, double? Amount);
