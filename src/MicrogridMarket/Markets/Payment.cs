using System.Runtime.CompilerServices;

namespace MicrogridMarket.Markets;

/// <summary>The money between the operator and one participant for one period.</summary>
/// <param name="DayAheadEnergy">Paid to it for its day-ahead energy. It is negative for a purchase.</param>
/// <param name="RealTimeEnergy">Paid to it for its real-time change from that.</param>
/// <param name="Reserve">Paid to it for reserve, in both markets.</param>
/// <param name="DeviationPenalty">Paid by it.</param>
public readonly record struct Payment(
    double DayAheadEnergy,
    double RealTimeEnergy,
    double Reserve,
    double DeviationPenalty
)
{
    /// <summary>
    /// Paid to it for switches that the prices alone would not reward. The operator adds it under any design.
    /// </summary>
    public double MakeWhole { get; internal init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Payment Plus(in Payment other) =>
        new(
            DayAheadEnergy + other.DayAheadEnergy,
            RealTimeEnergy + other.RealTimeEnergy,
            Reserve + other.Reserve,
            DeviationPenalty + other.DeviationPenalty
        )
        {
            MakeWhole = MakeWhole + other.MakeWhole,
        };
}

/// <summary>The money that the operator keeps in one period.</summary>
/// <param name="Rent">What it keeps between the participants' prices and the grid's, on energy and reserve.</param>
/// <param name="Surplus">The rent and the penalties, less any uplift and what it pays for the local reserve.</param>
public readonly record struct OperatorIncome(double Rent, double Surplus);
