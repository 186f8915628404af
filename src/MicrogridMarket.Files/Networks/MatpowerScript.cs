using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Networks;

/// <summary>
/// Follows the statements of a MATPOWER case, and runs no code. It refuses any that it does not understand, since one
/// that converts kW to MW would be wrong to skip.
/// </summary>
internal sealed class MatpowerScript
{
    /// <summary>The fields of a case that its power flow uses.</summary>
    private static readonly string[] Used = ["baseMVA", "bus", "gen", "branch"];

    /// <summary>Those that only describe it, or price its plant.</summary>
    private static readonly string[] Unused = ["gencost", "areas", "bus_name", "gentype", "genfuel"];

    // MATPOWER's functions idx_bus, idx_brch and idx_gen return these names, in this order, with these values.
    private static readonly Dictionary<string, (string Names, int[] Values)> Constants = new()
    {
        ["idx_bus"] = (
            "PQ PV REF NONE BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q "
                + "MU_VMAX MU_VMIN",
            [.. From(1, 4), .. From(1, 17)]
        ),
        ["idx_brch"] = (
            "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF QF PT QT MU_SF MU_ST "
                + "ANGMIN ANGMAX MU_ANGMIN MU_ANGMAX",
            [.. From(1, 11), .. From(14, 19), 12, 13, 20, 21]
        ),
        ["idx_gen"] = (
            "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX MU_PMIN MU_QMAX MU_QMIN PC1 PC2 "
                + "QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
            [.. From(1, 10), .. From(22, 25), .. From(11, 21)]
        ),
    };

    private readonly Dictionary<string, MatlabMatrix> values = new()
    {
        ["pi"] = MatlabMatrix.Of(Math.PI),
        ["Inf"] = MatlabMatrix.Of(double.PositiveInfinity),
        ["inf"] = MatlabMatrix.Of(double.PositiveInfinity),
        ["NaN"] = MatlabMatrix.Of(double.NaN),
    };
    private readonly MatlabTokens tokens;
    private readonly MatlabArithmetic arithmetic;
    private readonly string source;
    private string result = "mpc";

    public MatpowerScript(string text, string source)
    {
        this.source = source;
        tokens = new MatlabTokens(text, source);
        arithmetic = new MatlabArithmetic(tokens, values);
        SkipSeparators();
        ReadHeader();
        for (SkipSeparators(); !tokens.IsAtEnd && !tokens.Skip("end", "return"); SkipSeparators())
        {
            ReadStatement();
            if (!tokens.Skip(";", ",", MatlabTokens.NewLine))
            {
                throw tokens.Unexpected();
            }
        }
    }

    /// <summary>One of the case's matrices, as all its statements leave it.</summary>
    public MatlabMatrix Field(string name) =>
        values.GetValueOrDefault($"{result}.{name}")
        ?? throw new InputException($"{source}: this is no MATPOWER case, since it has no {result}.{name}");

    private static IEnumerable<int> From(int first, int last) => Enumerable.Range(first, last - first + 1);

    private void SkipSeparators()
    {
        while (tokens.Skip(";", MatlabTokens.NewLine))
        {
            // These are empty statements.
        }
    }

    private void ReadHeader()
    {
        if (!tokens.Skip("function"))
        {
            return;
        }

        result =
            tokens.Next.Text == "["
                ? throw tokens.Refuse("this is a case of format 1; save it with MATPOWER's savecase")
                : arithmetic.Name();
        while (tokens.Next.Text != MatlabTokens.NewLine)
        {
            tokens.Take();
        }
    }

    private void ReadStatement()
    {
        if (tokens.Skip("define_constants"))
        {
            Constants.Values.ToList().ForEach(each => Define(each.Names.Split(' '), each.Values));
        }
        else if (tokens.Skip("["))
        {
            ReadConstants();
        }
        else
        {
            ReadAssignment();
        }
    }

    /// <summary>Reads the rest of <c>[PQ, PV] = idx_bus</c>.</summary>
    private void ReadConstants()
    {
        var names = new List<string>();
        while (!tokens.Skip("]"))
        {
            names.Add(tokens.Skip("~") ? "~" : arithmetic.Name());
            tokens.Skip(",");
        }

        tokens.Expect("=");
        if (
            !Constants.TryGetValue(tokens.Next.Text, out var known)
            || names.Exists(name => name.Split('.')[0] == result)
        )
        {
            throw tokens.Unexpected();
        }

        tokens.Take();
        Define(names, known.Values);
    }

    private void Define(IEnumerable<string> names, int[] numbers)
    {
        foreach (var (name, number) in names.Zip(numbers))
        {
            values[name] = MatlabMatrix.Of(number);
        }
    }

    private void ReadAssignment()
    {
        var line = tokens.Next.Line;
        var name = arithmetic.Name();
        var field = name.StartsWith(result + ".", StringComparison.Ordinal) ? name[(result.Length + 1)..] : null;
        if (field == "version")
        {
            tokens.Expect("=");
            _ = tokens.Skip("'2'", "\"2\"") ? 0 : throw tokens.Refuse($"{name} must be '2'");
        }
        else if (name == result || (field is not null && !Used.Contains(field) && !Unused.Contains(field)))
        {
            throw tokens.Refuse($"{UserText.Quoted(name)} is not supported", line);
        }
        else if (tokens.Next.Text == "(" && values.ContainsKey(name))
        {
            AssignPart(name);
        }
        else if (!tokens.Skip("="))
        {
            throw tokens.Refuse($"{UserText.Quoted(name)} is not understood, and no code is run", line);
        }
        else if (Unused.Contains(field) && tokens.Skip("{"))
        {
            while (!tokens.Skip("}"))
            {
                tokens.Take();
            }
        }
        else
        {
            values[name] = arithmetic.Sum();
        }
    }

    private void AssignPart(string name)
    {
        var old = arithmetic.ValueOf(name);
        var (rows, columns) = arithmetic.Places(old);
        tokens.Expect("=");
        var part = arithmetic.Sum();
        if (!part.Fits(rows.Length, columns.Length))
        {
            throw tokens.Refuse("the two sides differ in shape");
        }

        // Another name may still stand for the old matrix.
        var changed = old.Map(value => value) with { Lines = old.Lines };
        for (var r = 0; r < rows.Length; r++)
        {
            for (var c = 0; c < columns.Length; c++)
            {
                changed.Rows[rows[r]][columns[c]] = part.At(r, c);
            }
        }

        values[name] = changed;
    }
}
