namespace MicrogridMarket.Solving;

/// <summary>The value that a relaxation gives to a variable that should be 0 or 1.</summary>
internal static class Binary
{
    /// <summary>A value this close to a whole number is whole.</summary>
    public const double Tolerance = 1e-9;

    public static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= Tolerance;
}
