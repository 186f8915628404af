namespace MicrogridMarket.Solving;

/// <summary>A quantity of a formulation that is either one column of the model, or a constant.</summary>
/// <param name="Column">It is negative for a constant.</param>
/// <param name="Constant">Its value if it is one.</param>
internal readonly record struct Slot(int Column, double Constant)
{
    public static Slot Of(Expression value) => value.Terms.IsEmpty ? new(-1, value.Constant) : new(value.Column, 0);

    public static Slot[] Of(Expression[] values) => Array.ConvertAll(values, Of);

    public double CostIn(double[] costs) => Column < 0 ? 0 : costs[Column];

    public double LowerIn(ColumnBounds bounds) => Column < 0 ? Constant : bounds.Lower[Column];

    public double UpperIn(ColumnBounds bounds) => Column < 0 ? Constant : bounds.Upper[Column];

    public void Set(double[] values, double value)
    {
        if (Column >= 0)
        {
            values[Column] = value;
        }
    }
}
