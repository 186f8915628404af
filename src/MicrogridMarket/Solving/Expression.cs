namespace MicrogridMarket.Solving;

internal readonly record struct Term(int Column, double Coefficient);

/// <summary>A linear function of a model's variables, which is built with +, − and ×. The default is 0.</summary>
public readonly struct Expression
{
    private readonly Term[]? terms;

    private Expression(Term[]? terms, double constant)
    {
        this.terms = terms;
        Constant = constant;
    }

    internal ReadOnlySpan<Term> Terms => terms;

    internal double Constant { get; }

    /// <summary>The column of an expression that is a single variable.</summary>
    internal int Column =>
        terms is [{ Coefficient: 1 } only] && Constant == 0
            ? only.Column
            : throw new InvalidOperationException("The expression is not a single variable.");

    /// <summary>A constant.</summary>
    public static implicit operator Expression(double constant) => new(null, constant);

    /// <summary>The sum.</summary>
    public static Expression operator +(Expression left, Expression right) =>
        new(
            left.terms is null ? right.terms
                : right.terms is null ? left.terms
                : [.. left.terms, .. right.terms],
            left.Constant + right.Constant
        );

    /// <summary>The negative.</summary>
    public static Expression operator -(Expression value) => -1 * value;

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression left, Expression right) => left + (-1 * right);

    /// <summary>A multiple.</summary>
    public static Expression operator *(double factor, Expression value)
    {
        if (factor == 0 || value.terms is null)
        {
            return factor * value.Constant;
        }

        var scaled = new Term[value.terms.Length];
        for (var i = 0; i < scaled.Length; i++)
        {
            scaled[i] = value.terms[i] with { Coefficient = factor * value.terms[i].Coefficient };
        }

        return new(scaled, factor * value.Constant);
    }

    internal static Expression Variable(int column) => new([new Term(column, 1)], 0);

    /// <summary>The sum of many expressions, which is quicker than adding them one by one.</summary>
    public static Expression Sum(IEnumerable<Expression> parts)
    {
        var all = new List<Term>();
        var constant = 0.0;
        foreach (var part in parts)
        {
            all.AddRange(part.Terms);
            constant += part.Constant;
        }

        return new([.. all], constant);
    }

    /// <summary>The coefficient of each of a model's first columns.</summary>
    internal double[] Coefficients(int columns)
    {
        var coefficients = new double[columns];
        AddTo(coefficients, factor: 1);
        return coefficients;
    }

    /// <summary>Adds a multiple of its terms to a coefficient for each column.</summary>
    internal void AddTo(double[] coefficients, double factor)
    {
        foreach (var term in Terms)
        {
            coefficients[term.Column] += factor * term.Coefficient;
        }
    }

    internal double ValueAt(double[] columns)
    {
        var value = Constant;
        foreach (var term in Terms)
        {
            value += term.Coefficient * columns[term.Column];
        }

        return value;
    }
}
