using System.Runtime.CompilerServices;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>A cost or an emission for each hour that a unit is on: constant + linear × P + quadratic × P².</summary>
public sealed record QuadraticCurve : ScenarioPart
{
    [Key("The part that does not depend on the output.", Unit = "per hour")]
    public double Constant { get; init; }

    [Key("Times the output. A bare number in place of the curve sets this.", Unit = "per MWh", Shorthand = true)]
    public double Linear { get; init; }

    [Key("Times the square of the output.", Unit = "per MW² per hour", Min = 0)]
    public double Quadratic { get; init; }

    internal double At(double power) => Constant + ((Linear + (Quadratic * power)) * power);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Pack At(Pack power) => Constant + ((Linear + (Quadratic * power)) * power);

    internal double SlopeAt(double power) => Linear + (2 * Quadratic * power);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Pack SlopeAt(Pack power) => Linear + (2 * Quadratic * power);
}
