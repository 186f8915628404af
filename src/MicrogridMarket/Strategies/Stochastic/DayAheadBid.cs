namespace MicrogridMarket.Strategies;

/// <summary>A first stage's day-ahead positions.</summary>
/// <param name="Points">By period, the net MW sold at each of some wholesale prices.</param>
internal sealed record DayAheadBid((double Price, double Energy)[][] Points)
{
    /// <summary>The bid steps halfway between its prices, so the nearest point holds.</summary>
    public double PositionAt(int t, TwoStageScenario scenario) =>
        Points[t].MinBy(point => Math.Abs(point.Price - (scenario.DayAhead[t].WholesalePrice ?? 0))).Energy;
}
