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
    public static Expression operator -(Expression left, Expression right)
    {
        if (right.terms is null)
        {
            return new(left.terms, left.Constant - right.Constant);
        }

        var all = new Term[left.Terms.Length + right.terms.Length];
        left.Terms.CopyTo(all);
        Scale(right.terms, factor: -1, all.AsSpan(left.Terms.Length));
        return new(all, left.Constant - right.Constant);
    }

    /// <summary>A multiple.</summary>
    public static Expression operator *(double factor, Expression value)
    {
        if (factor == 0 || value.terms is null)
        {
            return factor * value.Constant;
        }

        if (factor == 1)
        {
            return value;
        }

        var scaled = new Term[value.terms.Length];
        Scale(value.terms, factor, scaled);
        return new(scaled, factor * value.Constant);
    }

    internal static Expression Variable(int column) => new([new Term(column, 1)], 0);

    /// <summary>The sum of many expressions, which is quicker than adding them one by one.</summary>
    public static Expression Sum(IEnumerable<Expression> parts)
    {
        var each = parts as Expression[] ?? [.. parts];
        var count = 0;
        var constant = 0.0;
        foreach (var part in each)
        {
            count += part.Terms.Length;
            constant += part.Constant;
        }

        var all = count == 0 ? null : new Term[count];
        var rest = all.AsSpan();
        foreach (var part in each)
        {
            part.Terms.CopyTo(rest);
            rest = rest[part.Terms.Length..];
        }

        return new(all, constant);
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

    private static void Scale(ReadOnlySpan<Term> terms, double factor, Span<Term> scaled)
    {
        for (var k = 0; k < terms.Length; k++)
        {
            scaled[k] = new Term(terms[k].Column, factor * terms[k].Coefficient);
        }
    }
}
