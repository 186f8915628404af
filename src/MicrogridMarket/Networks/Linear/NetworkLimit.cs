using System.Numerics;

namespace MicrogridMarket.Networks;

internal enum LimitKind
{
    MinVoltage,
    MaxVoltage,
    Rating,
}

/// <summary>
/// One limit as a linear function of the change in the states of two buses. It counts in per unit for a voltage, and in
/// shares of the rating for a line.
/// </summary>
/// <param name="Kind">What it limits.</param>
/// <param name="Element">The index of its bus, or of its line.</param>
/// <param name="Room">How far the function may rise. It is negative if the limit is broken already.</param>
/// <param name="Bus">The first of the two buses.</param>
/// <param name="Slope">The function's derivative by that bus's state.</param>
/// <param name="OtherBus">The second.</param>
/// <param name="OtherSlope">Its derivative by that one's.</param>
internal readonly record struct NetworkLimit(
    LimitKind Kind,
    int Element,
    double Room,
    int Bus,
    Complex Slope,
    int OtherBus = 0,
    Complex OtherSlope = default
)
{
    public double Rise(ReadOnlySpan<Complex> change) =>
        PlaneMap.Dot(Slope, change[Bus]) + PlaneMap.Dot(OtherSlope, change[OtherBus]);
}
