namespace MicrogridMarket.Files.Networks;

/// <summary>Reads the arithmetic with which MATPOWER's cases give their matrices and convert their units.</summary>
/// <param name="tokens">The file.</param>
/// <param name="values">What has been assigned so far, by names such as <c>Vbase</c> and <c>mpc.bus</c>.</param>
internal sealed class MatlabArithmetic(MatlabTokens tokens, Dictionary<string, MatlabMatrix> values)
{
    private const int MaxDepth = 50;

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["sqrt"] = Math.Sqrt,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["acos"] = Math.Acos,
    };

    private int depth;

    /// <param name="isInMatrix">There, <c>1 -2</c> is two numbers.</param>
    public MatlabMatrix Sum(bool isInMatrix = false)
    {
        var sum = Product();
        while (
            tokens.Next.Text is "+" or "-"
            && !(isInMatrix && tokens.Next.FollowsSpace && !tokens.AfterNext.FollowsSpace)
        )
        {
            var sign = tokens.Take().Text == "+" ? 1 : -1;
            sum = Combine(sum, Product(), (a, b) => a + (sign * b));
        }

        return sum;
    }

    /// <summary>A name with any fields, such as <c>mpc.bus</c>.</summary>
    public string Name()
    {
        string Word() =>
            tokens.Next.Text is [var first, ..] && char.IsAsciiLetter(first)
                ? tokens.Take().Text
                : throw tokens.Unexpected();
        var name = Word();
        while (tokens.Skip("."))
        {
            name += "." + Word();
        }

        return name;
    }

    public MatlabMatrix ValueOf(string name) =>
        values.GetValueOrDefault(name)
        ?? throw tokens.Refuse($"{UserText.Quoted(name)} has no value here, and no code is run");

    /// <summary>Reads <c>(rows, columns)</c>, and gives them from 0.</summary>
    public (int[] Rows, int[] Columns) Places(MatlabMatrix matrix)
    {
        int[] Among(int count) =>
            tokens.Skip(":")
                ? [.. Enumerable.Range(0, count)]
                :
                [
                    .. Sum()
                        .Rows.SelectMany(row => row)
                        .Select(place =>
                            double.IsInteger(place) && place >= 1 && place <= count
                                ? (int)place - 1
                                : throw tokens.Refuse("this index lies outside its matrix")
                        ),
                ];

        tokens.Expect("(");
        var rows = Among(matrix.Rows.Length);
        tokens.Expect(",");
        var columns = Among(matrix.Columns);
        tokens.Expect(")");
        return (rows, columns);
    }

    private MatlabMatrix Product()
    {
        var product = Signed(Power);
        while (tokens.Next.Text is "*" or "/" or ".*" or "./")
        {
            var sign = tokens.Take().Text;
            var factor = Signed(Power);
            if (!factor.IsScalar && (sign == "/" || (sign == "*" && !product.IsScalar)))
            {
                throw tokens.Refuse("a product or quotient of whole matrices is not supported");
            }

            product = Combine(product, factor, sign.EndsWith('*') ? (a, b) => a * b : (a, b) => a / b);
        }

        return product;
    }

    private MatlabMatrix Signed(Func<MatlabMatrix> read)
    {
        var sign = 1;
        while (tokens.Next.Text is "+" or "-")
        {
            sign *= tokens.Take().Text == "-" ? -1 : 1;
        }

        return sign == 1 ? read() : read().Map(value => -value);
    }

    private MatlabMatrix Power()
    {
        var power = Term();
        while (tokens.Next.Text is "^" or ".^")
        {
            var isByElement = tokens.Take().Text == ".^";
            var exponent = Signed(Term);
            power =
                isByElement || (power.IsScalar && exponent.IsScalar)
                    ? Combine(power, exponent, Math.Pow)
                    : throw tokens.Refuse("a power of a whole matrix is not supported");
        }

        return power;
    }

    private MatlabMatrix Term()
    {
        if (++depth > MaxDepth)
        {
            throw tokens.Refuse("these brackets are nested too deeply");
        }

        var term = tokens.Next.Text switch
        {
            "(" => InParentheses(),
            "[" => Matrix(),
            var text when UserText.Number(text) is not null => MatlabMatrix.Of(
                UserText.Number(tokens.Take().Text)!.Value
            ),
            _ => Named(),
        };
        depth--;
        return term;
    }

    private MatlabMatrix InParentheses()
    {
        tokens.Expect("(");
        var inside = Sum();
        tokens.Expect(")");
        return inside;
    }

    private MatlabMatrix Named()
    {
        var name = Name();
        if (!values.ContainsKey(name) && Functions.TryGetValue(name, out var function))
        {
            return InParentheses().Map(function);
        }

        var whole = ValueOf(name);
        if (tokens.Next is not { Text: "(", FollowsSpace: false })
        {
            return whole;
        }

        var (rows, columns) = Places(whole);
        return new(Array.ConvertAll(rows, row => Array.ConvertAll(columns, column => whole.Rows[row][column])));
    }

    private MatlabMatrix Matrix()
    {
        tokens.Expect("[");
        var rows = new List<double[]>();
        var lines = new List<int>();
        while (!tokens.Skip("]"))
        {
            if (tokens.Skip(";", MatlabTokens.NewLine))
            {
                continue;
            }

            lines.Add(tokens.Next.Line);
            rows.Add(Row());
            if (rows[^1].Length != rows[0].Length)
            {
                throw tokens.Refuse(
                    $"this row has {rows[^1].Length} numbers, and the first has {rows[0].Length}",
                    lines[^1]
                );
            }
        }

        return new([.. rows]) { Lines = [.. lines] };
    }

    private double[] Row()
    {
        var row = new List<double>();
        do
        {
            row.Add(
                Sum(isInMatrix: true).Rows is [[var number]]
                    ? number
                    : throw tokens.Refuse("a matrix within a matrix is not supported")
            );
            if (
                !tokens.Skip(",")
                && tokens.Next is { FollowsSpace: false, Text: not (";" or "]" or MatlabTokens.NewLine) }
            )
            {
                throw tokens.Unexpected();
            }
        } while (tokens.Next.Text is not (";" or "]" or MatlabTokens.NewLine));
        return [.. row];
    }

    private MatlabMatrix Combine(MatlabMatrix left, MatlabMatrix right, Func<double, double, double> combine) =>
        left.With(right, combine) ?? throw tokens.Refuse("these matrices differ in shape");
}
