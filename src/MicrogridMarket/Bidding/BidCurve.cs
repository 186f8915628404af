namespace MicrogridMarket.Bidding;

/// <summary>
/// The day-ahead position that a plan wants in one period, at each of some local prices. Both lists rise.
/// </summary>
/// <param name="Prices">Per MWh.</param>
/// <param name="Energy">Net MW sold.</param>
/// <param name="Expected">The position at the price forecast.</param>
internal sealed record BidCurve(double[] Prices, double[] Energy, double Expected)
{
    /// <summary>For a microgrid that stays out of the day-ahead market.</summary>
    public static BidCurve Nothing { get; } = new([], [], 0);
}
