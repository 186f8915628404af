namespace MicrogridMarket.Solving;

/// <summary>
/// A variable that stands for a convex function, and is held above it by tangent cuts: eq. (U6). HiGHS has no
/// mixed-integer quadratic mode.
/// </summary>
internal sealed class OuterApproximation
{
    // The first tangents divide the range into this many equal parts.
    private const int FirstIntervals = 6;

    private readonly LinearModel model;
    private readonly Expression argument;
    private readonly Expression on;
    private readonly double upperBound;
    private readonly List<double> tangentPoints = [];
    private readonly Func<double, (double Height, double Slope)> function;

    /// <param name="model">Takes the variable and the cuts.</param>
    /// <param name="argument">It lies from 0 to the upper bound, and is 0 unless <paramref name="on"/> is 1.</param>
    /// <param name="on">A binary, or 1.</param>
    /// <param name="upperBound">The argument's.</param>
    /// <param name="function">It is never negative.</param>
    public OuterApproximation(
        LinearModel model,
        Expression argument,
        Expression on,
        double upperBound,
        Func<double, (double Height, double Slope)> function
    )
    {
        this.model = model;
        this.argument = argument;
        this.on = on;
        this.upperBound = upperBound;
        this.function = function;
        Variable = model.Variable(0, 2 * Math.Max(function(0).Height, function(upperBound).Height));
        for (var k = 0; k <= FirstIntervals; k++)
        {
            AddTangent(upperBound * k / FirstIntervals);
        }
    }

    public Expression Variable { get; }

    /// <summary>Where the first tangents to a square meet one another.</summary>
    public static double[] FirstKinksOfSquare(double upperBound) =>
        [.. Enumerable.Range(0, FirstIntervals).Select(k => upperBound * (k + 0.5) / FirstIntervals)];

    /// <summary>The height of those tangents.</summary>
    public static double SquareByFirstTangents(double x, double upperBound)
    {
        var nearest = upperBound * Math.Round(x / upperBound * FirstIntervals) / FirstIntervals;
        return nearest * ((2 * x) - nearest);
    }

    /// <summary>
    /// Adds a tangent at a solution's argument, unless there is one within a share of the range. It says whether it
    /// did.
    /// </summary>
    public bool Refine(double[] columns, double share)
    {
        var x = argument.ValueAt(columns);
        if (tangentPoints.Exists(point => Math.Abs(point - x) <= share * upperBound))
        {
            return false;
        }

        AddTangent(x);
        return true;
    }

    /// <summary>Fixes the argument where a solution has it.</summary>
    public void FixArgument(double[] columns) => model.Equal(argument, argument.ValueAt(columns));

    /// <summary>Replaces a solution's approximate value by the function's own.</summary>
    public void SetTrueValue(double[] columns) => columns[Variable.Column] = function(argument.ValueAt(columns)).Height;

    // This perspective cut is exact when on is 0 or 1, and tighter in between: Frangioni and Gentile (2006),
    // doi:10.1007/s10107-005-0594-3.
    private void AddTangent(double x)
    {
        tangentPoints.Add(x);
        var (height, slope) = function(x);
        if (height != 0 || slope != 0)
        {
            model.AtLeast(Variable, (slope * argument) + ((height - (slope * x)) * on));
        }
    }
}
