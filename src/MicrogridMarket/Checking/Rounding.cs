namespace MicrogridMarket.Checking;

/// <summary>Comparisons that allow for rounding. A value that is not a number fails them all.</summary>
internal static class Rounding
{
    public const double Tolerance = 1e-6;

    public static bool Exceeds(double a, double b, double tolerance = Tolerance) => !(a <= b + tolerance + (1e-9 * Math.Abs(a)));

    public static bool Differs(double a, double b, double tolerance = Tolerance) => !(Math.Abs(a - b) <= tolerance + (1e-9 * Math.Abs(b)));
}
