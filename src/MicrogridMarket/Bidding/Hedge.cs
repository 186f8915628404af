namespace MicrogridMarket.Bidding;

/// <summary>How a period's day-ahead bid allows for what real time is likely to bring.</summary>
/// <param name="Energy">The net MW that it sells beyond its plan.</param>
/// <param name="Price">The worst price per MWh at which it makes that trade.</param>
/// <param name="ReserveFloor">The least that it asks for reserve, per MW per hour.</param>
internal readonly record struct Hedge(double Energy, double Price, double ReserveFloor);
