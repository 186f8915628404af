using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace MicrogridMarket.Solving;

/// <summary>
/// Finds the independent blocks of a linear model: the sets of columns that share no row with other columns. A fixed
/// column links nothing, nor does a row that the bounds already imply. So bounds are first tightened by the rows.
/// </summary>
internal sealed class BlockStructure
{
    // A commitment fixes its start-ups in one pass, and the output of a stopped unit in the next.
    private const int TighteningPasses = 2;

    // Bounds that lie this close fix their column, and a row may be passed by this much.
    private const double Tolerance = 1e-11;

    private readonly LinearModel model;
    private readonly double[] lower;
    private readonly double[] upper;

    // A forest in which the columns of one block share a root, which is the first of them.
    private readonly int[] parents;

    // By column, a hash of its bounds and of the rows in which it is the first free column.
    private readonly ulong[] hashes;

    /// <param name="model">The model.</param>
    /// <param name="binaries">The values at which its first binaries are held.</param>
    /// <param name="ignoredRows">Rows that are to link nothing.</param>
    public BlockStructure(LinearModel model, double[] binaries, IEnumerable<int> ignoredRows)
    {
        this.model = model;
        (lower, upper) = model.BoundsWith(binaries);

        var isIgnored = ignoredRows.ToHashSet();
        int[] rows = [.. Enumerable.Range(0, model.RowCount).Where(row => !isIgnored.Contains(row))];
        for (var pass = 0; pass < TighteningPasses; pass++)
        {
            Array.ForEach(rows, TightenBounds);
        }

        parents = [.. Enumerable.Range(0, lower.Length)];
        hashes = Array.ConvertAll(parents, column => Hash(column, lower[column], upper[column]));
        Array.ForEach(rows, LinkColumns);
    }

    public int ColumnCount => lower.Length;

    public bool IsFixed(int column) => upper[column] - lower[column] <= Tolerance;

    public bool IsBinary(int column) => model.Binaries.BinarySearch(column) >= 0;

    /// <summary>For a column that is a block of its own, these are the only limits.</summary>
    public (double Lower, double Upper) BoundsOf(int column) => (lower[column], upper[column]);

    /// <summary>The first column of a column's block.</summary>
    public int BlockOf(int column)
    {
        while (parents[column] != column)
        {
            parents[column] = parents[parents[column]];
            column = parents[column];
        }

        return column;
    }

    /// <summary>
    /// Its sum over some blocks' columns is the same under other values of the binaries only if those blocks allow the
    /// same solutions.
    /// </summary>
    public ulong HashOf(int column) => hashes[column];

    private static ulong Hash(params ReadOnlySpan<double> values) =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values));

    /// <summary>The least and the most that a row's terms can add up to.</summary>
    private (double Least, double Most) RangeOf(LinearModel.RowView row)
    {
        var least = 0.0;
        var most = 0.0;
        for (var k = 0; k < row.Columns.Length; k++)
        {
            var (low, high) = RangeOfTerm(row.Columns[k], row.Coefficients[k]);
            least += low;
            most += high;
        }

        return (least, most);
    }

    private (double Least, double Most) RangeOfTerm(int column, double coefficient) =>
        coefficient > 0 ? (coefficient * lower[column], coefficient * upper[column])
        : coefficient < 0 ? (coefficient * upper[column], coefficient * lower[column])
        : (0, 0);

    /// <summary>No term can move from its extreme by more than the row has to spare.</summary>
    private void TightenBounds(int index)
    {
        var row = model.RowAt(index);
        var (least, most) = RangeOf(row);
        var spareAbove = double.IsFinite(least) ? Math.Max(0, row.Upper - least) : double.PositiveInfinity;
        var spareBelow = double.IsFinite(most) ? Math.Max(0, most - row.Lower) : double.PositiveInfinity;
        for (var k = 0; k < row.Columns.Length; k++)
        {
            var column = row.Columns[k];
            var coefficient = row.Coefficients[k];
            var rise = (coefficient > 0 ? spareAbove : spareBelow) / Math.Abs(coefficient);
            var fall = (coefficient > 0 ? spareBelow : spareAbove) / Math.Abs(coefficient);
            var highest = double.IsFinite(rise) ? Math.Min(upper[column], lower[column] + rise) : upper[column];
            var lowest = double.IsFinite(fall) ? Math.Max(lower[column], upper[column] - fall) : lower[column];
            upper[column] = highest;
            lower[column] = Math.Min(lowest, highest);
        }
    }

    private void LinkColumns(int index)
    {
        var row = model.RowAt(index);
        var (least, most) = RangeOf(row);
        if (least >= row.Lower - Tolerance && most <= row.Upper + Tolerance)
        {
            return;
        }

        var first = -1;
        var fixedSum = 0.0;
        for (var k = 0; k < row.Columns.Length; k++)
        {
            var column = row.Columns[k];
            if (IsFixed(column))
            {
                fixedSum += row.Coefficients[k] * lower[column];
                continue;
            }

            first = first < 0 ? column : first;
            var own = BlockOf(column);
            var other = BlockOf(first);
            parents[Math.Max(own, other)] = Math.Min(own, other);
        }

        if (first >= 0)
        {
            hashes[first] += Hash(index, fixedSum);
        }
    }
}
