namespace MicrogridMarket.Assets;

/// <summary>How far a period's real-time prices lie above those that were expected.</summary>
/// <param name="Energy">Per MWh.</param>
/// <param name="Reserve">Per MW per hour.</param>
/// <param name="Persistence">The share of that which is expected to last from one period to the next.</param>
internal readonly record struct PriceSurprise(double Energy, double Reserve, double Persistence);
