namespace MicrogridMarket.Markets;

/// <summary>A range of energy prices per MWh, and one of reserve prices per MW per hour.</summary>
internal readonly record struct PriceRange(double LowEnergy, double HighEnergy, double LowReserve, double HighReserve)
{
    public static PriceRange All { get; } =
        new(double.NegativeInfinity, double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity);

    public bool Contains(in PriceRange other) =>
        other.LowEnergy >= LowEnergy
        && other.HighEnergy <= HighEnergy
        && other.LowReserve >= LowReserve
        && other.HighReserve <= HighReserve;

    public PriceRange Widened(double margin) =>
        new(LowEnergy - margin, HighEnergy + margin, LowReserve - margin, HighReserve + margin);
}
