using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>A line or a transformer: an ideal transformer at its first end, and then a π section.</summary>
/// <param name="From">The index of its first bus.</param>
/// <param name="To">The index of its second.</param>
/// <param name="Impedance">In series, in per unit.</param>
internal sealed record Branch(int From, int To, Complex Impedance)
{
    /// <summary>Its whole admittance to earth, in per unit. Half lies at each end.</summary>
    public Complex Shunt { get; init; }

    /// <summary>The ideal transformer's ratio. With a positive angle, the second end lags.</summary>
    public Complex Ratio { get; init; } = 1;

    /// <summary>In MVA.</summary>
    public double? Rating { get; init; }

    /// <summary>The index of a bus at which a switch is open. The branch is still charged from its other end.</summary>
    public int? OpenAt { get; init; }

    /// <summary>Eq. (N1), as seen from one of its two buses.</summary>
    public BranchEnd SeenFrom(int bus)
    {
        var series = 1 / Impedance;
        var second = series + (Shunt / 2);
        var first = second / (Ratio * Complex.Conjugate(Ratio));
        var firstFromSecond = -series / Complex.Conjugate(Ratio);
        var secondFromFirst = -series / Ratio;
        var isFirst = bus == From;
        var end = isFirst ? new BranchEnd(To, first, firstFromSecond) : new BranchEnd(From, second, secondFromFirst);
        if (OpenAt is null)
        {
            return end;
        }

        // No current passes the open end, which fixes that end's voltage.
        var charging = end.Own - (firstFromSecond * secondFromFirst / (isFirst ? second : first));
        return new BranchEnd(end.OtherBus, Own: OpenAt == bus ? 0 : charging, Mutual: 0);
    }
}

/// <summary>The current that enters a branch at one end is Own × that bus's voltage + Mutual × the other's.</summary>
internal readonly record struct BranchEnd(int OtherBus, Complex Own, Complex Mutual)
{
    public Complex Current(Complex ownVoltage, Complex otherVoltage) => (Own * ownVoltage) + (Mutual * otherVoltage);
}
