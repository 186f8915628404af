using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>Comparisons that allow for rounding. A value that is not a number fails them all.</summary>
internal static class Rounding
{
    /// <summary>In MW, MWh, kg or money.</summary>
    public const double Tolerance = 1e-6;

    private const double RelativeTolerance = 1e-9;

    public static bool Exceeds(double a, double b, double tolerance = Tolerance) =>
        !(a <= b + tolerance + (RelativeTolerance * Math.Abs(a)));

    public static bool Differs(double a, double b, double tolerance = Tolerance) =>
        !(Math.Abs(a - b) <= tolerance + (RelativeTolerance * Math.Abs(b)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask Exceeds(Pack a, Pack b, double tolerance = Tolerance) =>
        !(a <= b + tolerance + (RelativeTolerance * Pack.Abs(a)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask Differs(Pack a, Pack b, double tolerance = Tolerance) =>
        !(Pack.Abs(a - b) <= tolerance + (RelativeTolerance * Pack.Abs(b)));
}
