namespace MicrogridMarket.Solving;

/// <summary>A variable that stands for a convex function of a value, held up by tangents. HiGHS has no mixed-integer quadratic mode.</summary>
internal sealed class OuterApproximation
{
    private const int FirstTangents = 6;

    private readonly LinearModel model;
    private readonly Expression value;
    private readonly Expression on;
    private readonly double most;
    private readonly List<double> tangents = [];
    private readonly Func<double, (double Height, double Slope)> function;

    public OuterApproximation(LinearModel model, Expression value, Expression on, double most, Func<double, (double Height, double Slope)> function)
    {
        (this.model, this.value, this.on, this.most, this.function) = (model, value, on, most, function);
        Variable = model.Variable(0, 2 * Math.Max(function(0).Height, function(most).Height));
        for (var k = 0; k <= FirstTangents; k++)
        {
            AddTangent(most * k / FirstTangents);
        }
    }

    public Expression Variable { get; }

    /// <summary>Adds a tangent at a solution's value, unless one lies within <paramref name="share"/> of the range.</summary>
    public bool Refine(double[] columns, double share)
    {
        var x = value.ValueAt(columns);
        if (tangents.Exists(point => Math.Abs(point - x) <= share * most))
        {
            return false;
        }

        AddTangent(x);
        return true;
    }

    /// <summary>Fixes the value where a solution has it.</summary>
    public void Hold(double[] columns) => model.Equal(value, value.ValueAt(columns));

    public void SetTrueValue(double[] columns) => columns[Variable.Column] = function(value.ValueAt(columns)).Height;

    // The perspective form is exact when on is 0 or 1, and tighter in between: Frangioni and Gentile (2006),
    // doi:10.1007/s10107-005-0594-3.
    private void AddTangent(double x)
    {
        tangents.Add(x);
        if (function(x) is var (height, slope) and not (0, 0))
        {
            model.AtLeast(Variable, (slope * value) + ((height - (slope * x)) * on));
        }
    }
}
