namespace MicrogridMarket.Solving;

/// <param name="Objective">The objective's value.</param>
/// <param name="Columns">Each column's value.</param>
/// <param name="RowDuals">For a mixed-integer problem, the duals with the binaries held at their values.</param>
/// <param name="ColumnDuals">The reduced costs, likewise.</param>
internal sealed record Solution(double Objective, double[] Columns, double[] RowDuals, double[] ColumnDuals)
{
    /// <summary>The proven relative distance from the optimum.</summary>
    public double Gap { get; init; }

    public double this[Expression expression] => expression.ValueAt(Columns);

    public double[] this[Expression[] expressions] => Array.ConvertAll(expressions, expression => this[expression]);
}
