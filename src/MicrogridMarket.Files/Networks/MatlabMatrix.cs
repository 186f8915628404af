namespace MicrogridMarket.Files.Networks;

/// <summary>Rows of numbers, all of one length. A number alone is a matrix of one.</summary>
internal sealed record MatlabMatrix(double[][] Rows)
{
    /// <summary>The line of each row, if it was written out.</summary>
    public int[] Lines { get; init; } = [];

    public int Columns => Rows.Length == 0 ? 0 : Rows[0].Length;

    public bool IsScalar => Rows is [[_]];

    public static MatlabMatrix Of(double value) =>
        new([
            [value],
        ]);

    /// <summary>A number alone stands at every place.</summary>
    public double At(int row, int column) => IsScalar ? Rows[0][0] : Rows[row][column];

    public bool Fits(int rows, int columns) => IsScalar || (Rows.Length == rows && Columns == columns);

    public MatlabMatrix Map(Func<double, double> change) =>
        new(Array.ConvertAll(Rows, row => Array.ConvertAll(row, each => change(each))));

    /// <summary>Combines them place by place. It is null if their shapes differ.</summary>
    public MatlabMatrix? With(MatlabMatrix other, Func<double, double, double> combine)
    {
        var shape = IsScalar ? other : this;
        return other.Fits(shape.Rows.Length, shape.Columns)
            ? new([.. shape.Rows.Select((row, r) => row.Select((_, c) => combine(At(r, c), other.At(r, c))).ToArray())])
            : null;
    }
}
