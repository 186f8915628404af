using System.Globalization;
using Microsoft.Win32.SafeHandles;

namespace MicrogridMarket.Solving;

/// <summary>
/// One instance of the HiGHS solver, minimising. It keeps its basis between solves. It uses one thread and no time
/// limit, since more threads or a clock would make results differ between machines.
/// </summary>
internal sealed class Highs : SafeHandleZeroOrMinusOneIsInvalid
{
    private const int Empty = 6;
    private const int Optimal = 7;
    private const int Infeasible = 8;
    private const int InfeasibleOrUnbounded = 9;
    private const int OutOfNodes = 16;

    private const string DualSimplex = "1";
    private const string PrimalSimplex = "4";

    private static readonly double[] LooseTolerances = [1e-6, 3e-6, 1e-5];

    private string strategy;

    public Highs(bool usePrimalSimplex = false)
        : base(ownsHandle: true)
    {
        strategy = usePrimalSimplex ? PrimalSimplex : DualSimplex;
        SetHandle(HighsNative.Create());
        Check(HighsNative.SetBoolOption(this, "output_flag", 0));
        Set("threads", "1");
        Set("simplex_strategy", strategy);
        Set("presolve", "off");
    }

    public int ColumnCount { get; private set; }

    public int RowCount { get; private set; }

    public Basis Basis
    {
        get
        {
            var basis = new Basis(new int[ColumnCount], new int[RowCount]);
            Check(HighsNative.GetBasis(this, basis.Columns, basis.Rows));
            return basis;
        }
        set => Check(HighsNative.SetBasis(this, value.Columns, value.Rows));
    }

    public void Set(string option, string value) => Check(HighsNative.SetOption(this, option, value));

    public void Set(string option, double value) => Check(HighsNative.SetDoubleOption(this, option, value));

    public void UseDualSimplex()
    {
        strategy = DualSimplex;
        Set("simplex_strategy", strategy);
    }

    /// <summary>Adds columns; column k's entries begin at <paramref name="starts"/>[k].</summary>
    public void AddColumns(
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<int> starts = default,
        ReadOnlySpan<int> rows = default,
        ReadOnlySpan<double> values = default
    )
    {
        Check(HighsNative.AddColumns(this, costs.Length, costs, lower, upper, rows.Length, starts, rows, values));
        ColumnCount += costs.Length;
    }

    /// <summary>Adds rows; row k's entries begin at <paramref name="starts"/>[k].</summary>
    public void AddRows(
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<int> starts = default,
        ReadOnlySpan<int> columns = default,
        ReadOnlySpan<double> values = default
    )
    {
        Check(HighsNative.AddRows(this, lower.Length, lower, upper, columns.Length, starts, columns, values));
        RowCount += lower.Length;
    }

    /// <summary>Sets the costs of the first columns.</summary>
    public void SetCosts(ReadOnlySpan<double> costs, double offset = 0)
    {
        Check(HighsNative.ChangeCosts(this, 0, costs.Length - 1, costs));
        Check(HighsNative.ChangeOffset(this, offset));
    }

    public void SetBounds(ReadOnlySpan<int> columns, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        Check(HighsNative.ChangeBounds(this, columns.Length, columns, lower, upper));

    /// <summary>Solves the linear problem. Null means that it is infeasible.</summary>
    public Solution? Solve()
    {
        // A warm start can leave the simplex stuck, or wrongly sure of infeasibility; a cold one with presolve settles
        // it.
        if (HighsNative.Run(this) < 0 || HighsNative.GetModelStatus(this) != Optimal)
        {
            Check(HighsNative.ClearSolver(this));
            Set("simplex_strategy", DualSimplex);
            Set("presolve", "on");
            Check(HighsNative.Run(this));
            Set("presolve", "off");
            Set("simplex_strategy", strategy);
        }

        return Read();
    }

    /// <summary>
    /// Solves with some columns whole. The bound is the least objective that the search has not ruled out.
    /// </summary>
    public Solution? SolveIntegers(ReadOnlySpan<int> columns, int nodeLimit, out double bound, out bool isProven)
    {
        Check(HighsNative.ChangeIntegrality(this, columns.Length, columns, [.. Enumerable.Repeat(1, columns.Length)]));
        Search(nodeLimit);
        if (HighsNative.GetModelStatus(this) == OutOfNodes && double.IsInfinity(HighsNative.GetObjective(this)))
        {
            // The limit may cost optimality, but never the answer to whether there is a solution at all.
            Set("mip_max_improving_sols", "1");
            Search(int.MaxValue);
            Set("mip_max_improving_sols", Text(int.MaxValue));
        }

        isProven = HighsNative.GetModelStatus(this) != OutOfNodes;
        var solution = Read();
        bound = double.PositiveInfinity;
        if (solution is not null)
        {
            Check(HighsNative.GetDoubleInfo(this, "mip_dual_bound", out bound));
        }

        Check(HighsNative.ClearIntegrality(this));
        return solution;
    }

    protected override bool ReleaseHandle()
    {
        HighsNative.Destroy(handle);
        return true;
    }

    private static void Check(int status)
    {
        if (status < 0)
        {
            throw new InvalidOperationException(
                "The solver refused the model. Check the scenario for values of extreme size."
            );
        }
    }

    private static string Text(int value) => value.ToString(CultureInfo.InvariantCulture);

    private void Search(int nodeLimit)
    {
        Set("mip_max_nodes", Text(nodeLimit));
        Check(HighsNative.ClearSolver(this));
        var status = HighsNative.Run(this);

        // It rejects its own answer if that just misses a row. The caller solves again with these binaries anyway.
        foreach (var tolerance in LooseTolerances.TakeWhile(_ => status < 0))
        {
            Set("mip_feasibility_tolerance", tolerance);
            Set("presolve", "on");
            Check(HighsNative.ClearSolver(this));
            status = HighsNative.Run(this);
        }

        Check(status);
    }

    private Solution? Read()
    {
        var status = HighsNative.GetModelStatus(this);
        if (status is Infeasible or InfeasibleOrUnbounded)
        {
            return null;
        }

        if (status is not (Optimal or Empty or OutOfNodes))
        {
            throw new InvalidOperationException(
                $"The solver stopped with model status {status}. Check the scenario for values of extreme size."
            );
        }

        var solution = new Solution(
            HighsNative.GetObjective(this),
            new double[ColumnCount],
            new double[RowCount],
            new double[ColumnCount]
        );
        Check(HighsNative.GetSolution(this, solution.Columns, solution.ColumnDuals, default, solution.RowDuals));
        return solution;
    }
}
