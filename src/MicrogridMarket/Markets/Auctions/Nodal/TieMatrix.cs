namespace MicrogridMarket.Markets;

/// <summary>
/// The basis of a <see cref="NodalSearch"/>. Each tie has a column: what moving a MW of its entry from the main use to
/// the tied one adds to each row. It has a few rows and is inverted at every step, so it allocates nothing.
/// </summary>
internal sealed class TieMatrix
{
    // Each line holds one row of the matrix, one of the unit matrix, and the residual.
    private double[] cells = [];
    private int size;

    /// <summary>By tie, the MW of its use that satisfy all rows.</summary>
    public double[] Amounts { get; private set; } = [];

    private int Width => (2 * size) + 1;

    /// <summary>By row, how its price moves if one tie's cost rises by 1.</summary>
    public ReadOnlySpan<double> EffectOnPrices(int tie) => Line(tie).Slice(size, size);

    /// <summary>By Gauss–Jordan elimination, with the largest pivot in each column.</summary>
    public void Invert(NodalBook book, List<(int Entry, int Use)> ties, List<double> residuals)
    {
        size = ties.Count;
        if (Amounts.Length < size)
        {
            Amounts = new double[size];
            cells = new double[size * Width];
        }

        Array.Clear(cells, 0, size * Width);
        for (var row = 0; row < size; row++)
        {
            var line = Line(row);
            for (var k = 0; k < size; k++)
            {
                ref var entry = ref book.Entries[ties[k].Entry];
                line[k] = book.Coefficient(entry, ties[k].Use, row) - book.Coefficient(entry, entry.MainUse, row);
            }

            line[size + row] = 1;
            line[^1] = residuals[row];
        }

        for (var column = 0; column < size; column++)
        {
            Eliminate(column);
        }

        for (var k = 0; k < size; k++)
        {
            Amounts[k] = Line(k)[^1];
        }
    }

    private Span<double> Line(int row) => cells.AsSpan(row * Width, Width);

    private void Eliminate(int column)
    {
        var largest = column;
        for (var row = column + 1; row < size; row++)
        {
            largest = Math.Abs(Line(row)[column]) > Math.Abs(Line(largest)[column]) ? row : largest;
        }

        var pivotLine = Line(column);
        var swapped = Line(largest);
        var pivot = swapped[column];
        for (var k = column; k < pivotLine.Length; k++)
        {
            (swapped[k], pivotLine[k]) = (pivotLine[k], swapped[k]);
            pivotLine[k] /= pivot;
        }

        for (var row = 0; row < size; row++)
        {
            var line = Line(row);
            var factor = row == column ? 0 : line[column];
            for (var k = column; k < line.Length && factor != 0; k++)
            {
                line[k] -= factor * pivotLine[k];
            }
        }
    }
}
