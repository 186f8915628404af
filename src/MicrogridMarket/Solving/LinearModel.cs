using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace MicrogridMarket.Solving;

/// <summary>
/// A mixed-integer linear programme. Its variables are columns, and its constraints are rows. It may keep growing
/// between solves: convex terms and complementarity pairs start out relaxed, and are tightened where a solution needs
/// it.
/// </summary>
public sealed class LinearModel
{
    private const double ArtificialBoundFactor = 10;

    private readonly List<double> columnLower = [];
    private readonly List<double> columnUpper = [];
    private readonly List<double> rowLower = [];
    private readonly List<double> rowUpper = [];
    private readonly List<int> rowStarts = [];
    private readonly List<int> rowColumns = [];
    private readonly List<double> rowCoefficients = [];

    // Where each column last stood in rowColumns, so that a row's repeated terms can be merged.
    private readonly List<int> lastEntry = [];

    internal LinearModel() { }

    internal int RowCount => rowStarts.Count;

    internal int ColumnCount => columnLower.Count;

    /// <summary>Whether assets are to add their <see cref="Passes"/>.</summary>
    internal bool WantsPasses { get; init; }

    internal List<IExactPass> Passes { get; } = [];

    internal List<int> Binaries { get; } = [];

    internal List<OuterApproximation> ConvexTerms { get; } = [];

    internal List<ComplementarityPairs> Exclusions { get; } = [];

    /// <summary>
    /// A bound that no unbounded column needs to reach. Such columns are flows, which only pass on what other columns
    /// and constants give. Anything else must be given its own bounds.
    /// </summary>
    internal double ArtificialBound =>
        ArtificialBoundFactor
        * (
            1
            + SizeOf(columnLower)
            + SizeOf(columnUpper)
            + SizeOf(rowLower)
            + SizeOf(rowUpper)
            + SizeOf(rowCoefficients)
        );

    /// <summary>Adds a continuous variable. Give it finite bounds, unless other variables' bounds imply them.</summary>
    public Expression Variable(double lower = 0, double upper = double.PositiveInfinity)
    {
        columnLower.Add(lower);
        columnUpper.Add(upper);
        lastEntry.Add(-1);
        return Expression.Variable(columnLower.Count - 1);
    }

    /// <summary>Adds a variable that is 0 or 1.</summary>
    public Expression Binary()
    {
        Binaries.Add(columnLower.Count);
        return Variable(0, 1);
    }

    /// <summary>
    /// Adds a constraint, and returns its row. Its dual is the objective's rise for each unit added to the right side.
    /// </summary>
    public int Equal(Expression left, Expression right) => Row(left, right, 0, 0);

    /// <inheritdoc cref="Equal"/>
    public int AtMost(Expression left, Expression right) => Row(left, right, double.NegativeInfinity, 0);

    /// <inheritdoc cref="Equal"/>
    public int AtLeast(Expression left, Expression right) => Row(left, right, 0, double.PositiveInfinity);

    /// <summary>
    /// The square of a value that lies in 0..<paramref name="upperBound"/> and is 0 unless <paramref name="on"/> is 1.
    /// It is bounded from below only, so it must be used where less is better.
    /// </summary>
    internal Expression SquareOf(Expression value, Expression on, double upperBound) =>
        ConvexOf(value, on, upperBound, x => (x * x, 2 * x));

    /// <summary>The same for any convex function of 0 or more, which gives its height and its slope.</summary>
    internal Expression ConvexOf(
        Expression value,
        Expression on,
        double upperBound,
        Func<double, (double Height, double Slope)> function
    )
    {
        ConvexTerms.Add(new OuterApproximation(this, value, on, upperBound, function));
        return ConvexTerms[^1].Variable;
    }

    /// <summary>It equals |value| as long as the objective prefers it small.</summary>
    internal Expression AbsoluteValueOf(Expression value)
    {
        var positive = Variable();
        var negative = Variable();
        Equal(value, positive - negative);
        return positive + negative;
    }

    /// <summary>In each pair, at most one of the two values is above 0.</summary>
    internal ComplementarityPairs Exclude(Expression[] first, Expression[] second, Action? tighten = null)
    {
        Exclusions.Add(new ComplementarityPairs(this, first, second) { Tighten = tighten });
        return Exclusions[^1];
    }

    /// <summary>The most that an expression can be, by its columns' bounds alone.</summary>
    internal double UpperBound(Expression expression)
    {
        var upperBound = expression.Constant;
        foreach (var (column, coefficient) in expression.Terms)
        {
            upperBound += coefficient * (coefficient > 0 ? columnUpper[column] : columnLower[column]);
        }

        return upperBound;
    }

    /// <summary>Gives back the room that it would need only to grow.</summary>
    internal void TrimExcess()
    {
        Array.ForEach([columnLower, columnUpper, rowLower, rowUpper, rowCoefficients], list => list.TrimExcess());
        Array.ForEach([rowStarts, rowColumns, lastEntry], list => list.TrimExcess());
    }

    /// <summary>The columns' bounds, with the first binaries held at given values.</summary>
    internal ColumnBounds BoundsWith(double[] binaries)
    {
        var bounds = new ColumnBounds([.. columnLower], [.. columnUpper]);
        for (var k = 0; k < binaries.Length; k++)
        {
            bounds.Lower[Binaries[k]] = binaries[k];
            bounds.Upper[Binaries[k]] = binaries[k];
        }

        return bounds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal RowView RowAt(int row)
    {
        var first = rowStarts[row];
        var count = (row + 1 < RowCount ? rowStarts[row + 1] : rowColumns.Count) - first;
        return new RowView
        {
            Columns = AsSpan(rowColumns).Slice(first, count),
            Coefficients = AsSpan(rowCoefficients).Slice(first, count),
            Lower = rowLower[row],
            Upper = rowUpper[row],
        };
    }

    /// <summary>Gives the solver the columns and rows that it does not have yet.</summary>
    internal void PassNewPartsTo(Highs highs)
    {
        var column = highs.ColumnCount;
        var row = highs.RowCount;
        if (column < columnLower.Count)
        {
            highs.AddColumns(
                new double[columnLower.Count - column],
                AsSpan(columnLower)[column..],
                AsSpan(columnUpper)[column..]
            );
        }

        if (row < RowCount)
        {
            var entry = rowStarts[row];
            var starts = Array.ConvertAll(AsSpan(rowStarts)[row..].ToArray(), start => start - entry);
            highs.AddRows(
                AsSpan(rowLower)[row..],
                AsSpan(rowUpper)[row..],
                starts,
                AsSpan(rowColumns)[entry..],
                AsSpan(rowCoefficients)[entry..]
            );
        }
    }

    /// <summary>Replaces each infinite bound in the solver by ± a limit.</summary>
    internal void BoundOpenColumns(Highs highs, double limit)
    {
        int[] open =
        [
            .. Enumerable.Range(0, columnLower.Count).Where(j => double.IsInfinity(columnUpper[j] - columnLower[j])),
        ];
        highs.SetBounds(
            open,
            Array.ConvertAll(open, j => Math.Max(columnLower[j], -limit)),
            Array.ConvertAll(open, j => Math.Min(columnUpper[j], limit))
        );
    }

    private static double SizeOf(List<double> values) =>
        values.Sum(value => double.IsFinite(value) ? Math.Abs(value) : 0);

    /// <summary>Holds the left side less the right between two limits.</summary>
    private int Row(Expression left, Expression right, double lower, double upper)
    {
        var constant = left.Constant - right.Constant;
        rowStarts.Add(rowColumns.Count);
        rowLower.Add(double.IsInfinity(lower) ? lower : lower - constant);
        rowUpper.Add(double.IsInfinity(upper) ? upper : upper - constant);
        AddToLastRow(left, sign: 1);
        AddToLastRow(right, sign: -1);
        return rowStarts.Count - 1;
    }

    private void AddToLastRow(Expression side, double sign)
    {
        var start = rowStarts[^1];
        foreach (var (column, coefficient) in side.Terms)
        {
            if (lastEntry[column] >= start)
            {
                rowCoefficients[lastEntry[column]] += sign * coefficient;
                continue;
            }

            lastEntry[column] = rowColumns.Count;
            rowColumns.Add(column);
            rowCoefficients.Add(sign * coefficient);
        }
    }

    /// <summary>A row's terms, and the limits on their sum. It is valid until the model grows.</summary>
    internal readonly ref struct RowView
    {
        public ReadOnlySpan<int> Columns { get; init; }

        public ReadOnlySpan<double> Coefficients { get; init; }

        public double Lower { get; init; }

        public double Upper { get; init; }
    }
}
