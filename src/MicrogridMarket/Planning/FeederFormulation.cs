using MicrogridMarket.Markets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>One period of the feeder, or of a share of it, in a linear model: eq. (P8) to (P10).</summary>
/// <param name="Cost">
/// Per hour: energy bought less energy and reserve sold, plus the cost of any reserve shortfall.
/// </param>
/// <param name="ReservePlaced">MW that the requirement and the grid take.</param>
/// <param name="EnergyRow">Its dual, per hour, is the local energy price.</param>
/// <param name="ReserveRow">The same for reserve.</param>
internal sealed record FeederFormulation(Expression Cost, Expression ReservePlaced, int EnergyRow, int ReserveRow)
{
    /// <summary>MW of the requirement that are not met.</summary>
    public Expression Shortfall { get; private init; }

    /// <summary>Sends a net export to the grid, along with whatever reserve the requirement leaves over.</summary>
    public static FeederFormulation Add(
        LinearModel model,
        in GridOffer grid,
        Expression export,
        Expression reserve,
        double requirement,
        double shortagePrice
    )
    {
        var bought = grid.ImportLimit > 0 ? model.Variable(0, grid.ImportLimit) : 0;
        var sold = grid.ExportLimit > 0 ? model.Variable(0, grid.ExportLimit) : 0;
        var reserveSold = grid.ReservePrice is null ? 0 : model.Variable();
        var shortfall = requirement > 0 ? model.Variable(0, requirement) : 0;
        if (grid.ReservePrice is not null && grid.ExportLimit < double.PositiveInfinity)
        {
            // Eq. (P10): reserve sold to the grid needs room on the feeder too.
            model.AtMost(sold - bought + reserveSold, grid.ExportLimit);
        }

        // Eq. (P8) and (P9): the balances of energy and of reserve.
        var energyRow = model.Equal(export + bought, sold);
        var reserveRow = model.AtLeast(reserve + shortfall - reserveSold, requirement);
        var energyCost = (grid.ImportPrice * bought) - (grid.ExportPrice * sold);
        var cost = energyCost - ((grid.ReservePrice ?? 0) * reserveSold) + (shortagePrice * shortfall);
        return new FeederFormulation(cost, requirement - shortfall + reserveSold, energyRow, reserveRow)
        {
            Shortfall = shortfall,
        };
    }
}
