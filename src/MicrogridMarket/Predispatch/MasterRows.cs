using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// Knows in which of a master's rows a change of position counts. It collects new columns and rows, and passes them to
/// the solver together.
/// </summary>
/// <param name="day">The periods.</param>
/// <param name="balanceRows">Of energy by period, then of reserve by period, and then any network's rows.</param>
/// <param name="network">It is null without one.</param>
internal sealed class MasterRows(Horizon day, int[] balanceRows, MasterNetwork? network)
{
    // By microgrid, the limits of its connection that have become rows.
    private readonly Dictionary<int, List<(ConnectionRow Limit, int Row)>> connectionRows = [];

    // The column that is being written: its cost per hour, and its entry in each balance row.
    private readonly double[] balances = new double[balanceRows.Length];
    private double cost;

    private SparseLines newColumns = new();
    private SparseLines newRows = new();

    public int NewRowCount => newRows.Count;

    public void AddToColumn(Change change)
    {
        cost += change.Cost / day.Hours;
        for (var k = 0; k < change.Energy.Length; k++)
        {
            var t = change.First + k;
            balances[day.Count + t] += change.Reserve[k];
            balances[t] += (network?.DeliveryFactor(change.Microgrid, t) ?? 1) * change.Energy[k];
            network?.AddToRows(change.Microgrid, t, change.Energy[k], balances.AsSpan(2 * day.Count));
        }

        if (connectionRows.TryGetValue(change.Microgrid, out var limits))
        {
            limits.ForEach(each => AddToColumn(each.Row, each.Limit.CoefficientOf(change)));
        }
    }

    public void AddToColumn(int row, double coefficient) => newColumns.Add(row, coefficient);

    public void EndColumn(double lower, double upper)
    {
        for (var k = 0; k < balances.Length; k++)
        {
            newColumns.Add(balanceRows[k], balances[k]);
        }

        newColumns.End(lower, upper, cost);
        Array.Clear(balances);
        cost = 0;
    }

    public void AddRow(IEnumerable<(int Column, double Coefficient)> entries, double upper)
    {
        foreach (var (column, coefficient) in entries)
        {
            newRows.Add(column, coefficient);
        }

        newRows.End(double.NegativeInfinity, upper, cost: 0);
    }

    /// <summary>
    /// Has later columns count in a connection's row. It returns false if that limit has one already.
    /// </summary>
    public bool TryEnter(ConnectionRow limit, int row)
    {
        var own = GetValueRefOrAddDefault(connectionRows, limit.Microgrid, out _) ??= [];
        if (own.Exists(each => each.Limit == limit))
        {
            return false;
        }

        own.Add((limit, row));
        return true;
    }

    public void PassColumnsTo(Highs highs)
    {
        var added = newColumns;
        newColumns = new SparseLines();
        highs.AddColumns(
            AsSpan(added.Costs),
            AsSpan(added.Lower),
            AsSpan(added.Upper),
            AsSpan(added.Starts),
            AsSpan(added.Indices),
            AsSpan(added.Values)
        );
    }

    public void PassRowsTo(Highs highs)
    {
        var added = newRows;
        newRows = new SparseLines();
        highs.AddRows(
            AsSpan(added.Lower),
            AsSpan(added.Upper),
            AsSpan(added.Starts),
            AsSpan(added.Indices),
            AsSpan(added.Values)
        );
    }

    /// <summary>Some columns or rows of a sparse matrix, one after the other.</summary>
    private sealed class SparseLines
    {
        private int openStart;

        public List<int> Starts { get; } = [];

        public List<int> Indices { get; } = [];

        public List<double> Values { get; } = [];

        public List<double> Lower { get; } = [];

        public List<double> Upper { get; } = [];

        public List<double> Costs { get; } = [];

        public int Count => Starts.Count;

        public void Add(int index, double value)
        {
            if (Math.Abs(value) > Block.Tolerance)
            {
                Indices.Add(index);
                Values.Add(value);
            }
        }

        public void End(double lower, double upper, double cost)
        {
            Starts.Add(openStart);
            Lower.Add(lower);
            Upper.Add(upper);
            Costs.Add(cost);
            openStart = Indices.Count;
        }
    }
}

/// <summary>One limit of a microgrid's connection in one period: eq. (P3).</summary>
/// <param name="Microgrid">Its index.</param>
/// <param name="Period">Within the day and its look-ahead.</param>
/// <param name="IsForSales">True limits its energy plus reserve, and false its purchase.</param>
internal sealed record ConnectionRow(int Microgrid, int Period, bool IsForSales)
{
    public double CoefficientOf(Change change)
    {
        var k = Period - change.First;
        return change.Microgrid != Microgrid || k < 0 || k >= change.Energy.Length ? 0
            : IsForSales ? change.Energy[k] + change.Reserve[k]
            : -change.Energy[k];
    }
}
