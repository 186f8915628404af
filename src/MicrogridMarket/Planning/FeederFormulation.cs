using MicrogridMarket.Markets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>One period of the feeder, or of a share of it, in a model.</summary>
/// <param name="Cost">Per hour: energy bought less energy and reserve sold, plus the cost of any reserve shortfall.</param>
/// <param name="ReservePlaced">MW that the requirement and the grid take.</param>
/// <param name="EnergyRow">Its dual, per hour, is the local energy price.</param>
/// <param name="ReserveRow">The same for reserve.</param>
internal sealed record FeederFormulation(Expression Cost, Expression ReservePlaced, int EnergyRow, int ReserveRow)
{
    /// <summary>Sends a net export to the grid, along with whatever reserve the requirement leaves over.</summary>
    public static FeederFormulation Add(LinearModel model, in GridOffer grid, Expression export, Expression reserve, double requirement, double shortagePrice)
    {
        var bought = grid.ImportLimit > 0 ? model.Variable(0, grid.ImportLimit) : 0;
        var sold = grid.ExportLimit > 0 ? model.Variable(0, grid.ExportLimit) : 0;
        var reserveSold = grid.ReservePrice is null ? 0 : model.Variable();
        var shortfall = requirement > 0 ? model.Variable(0, requirement) : 0;
        if (grid.ReservePrice is not null && grid.ExportLimit < double.PositiveInfinity)
        {
            model.AtMost(sold - bought + reserveSold, grid.ExportLimit);
        }

        return new FeederFormulation(
            (grid.ImportPrice * bought) - (grid.ExportPrice * sold) - ((grid.ReservePrice ?? 0) * reserveSold) + (shortagePrice * shortfall),
            requirement - shortfall + reserveSold,
            model.Equal(export + bought, sold),
            model.AtLeast(reserve + shortfall - reserveSold, requirement));
    }
}
