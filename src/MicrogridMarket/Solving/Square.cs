namespace MicrogridMarket.Solving;

/// <summary>A variable that stands for value², held up by tangents. HiGHS has no mixed-integer quadratic mode.</summary>
internal sealed class Square
{
    private const int FirstTangents = 6;

    private readonly LinearModel model;
    private readonly Expression value;
    private readonly Expression on;
    private readonly double most;
    private readonly List<double> tangents = [0];

    public Square(LinearModel model, Expression value, Expression on, double most)
    {
        (this.model, this.value, this.on, this.most) = (model, value, on, most);
        Variable = model.Variable(0, 2 * most * most);
        for (var k = 1; k <= FirstTangents; k++)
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

    public void SetTrueValue(double[] columns) => columns[Variable.Column] = Math.Pow(value.ValueAt(columns), 2);

    // The perspective form is exact when on is 0 or 1, and tighter in between: Frangioni and Gentile (2006),
    // doi:10.1007/s10107-005-0594-3.
    private void AddTangent(double x)
    {
        tangents.Add(x);
        model.AtLeast(Variable, (2 * x * value) - (x * x * on));
    }
}
