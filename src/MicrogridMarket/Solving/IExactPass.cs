namespace MicrogridMarket.Solving;

/// <summary>
/// Finds the cheapest values of one asset's columns without a solver, as a price taker would. It may leave out some of
/// that asset's constraints, since its answer is checked against the whole model, but it must not add any.
/// </summary>
internal interface IExactPass
{
    /// <summary>Sets its own columns in <paramref name="values"/>. It returns false if it finds no solution.</summary>
    /// <param name="costs">Of each column of the model.</param>
    /// <param name="bounds">Of each column, with any binaries fixed.</param>
    /// <param name="values">Of each column.</param>
    bool TryMinimise(double[] costs, ColumnBounds bounds, double[] values);
}

/// <summary>The least and the most value of each column.</summary>
internal sealed record ColumnBounds(double[] Lower, double[] Upper);
