using System.Numerics;

namespace MicrogridMarket.Networks;

/// <summary>
/// A sparse matrix with a <see cref="PlaneMap"/> for each bus and for each pair of neighbours. Fill it, factorise it
/// once, and then solve with it. For a radial network a solve is one backward and one forward sweep.
/// </summary>
internal sealed class BusMatrix(EliminationOrder order)
{
    // Once it is factorised as L × U, these are the inverses of U's diagonal, the rest of U, and L.
    private readonly PlaneMap[] diagonal = new PlaneMap[order.Buses.Length + 1];
    private readonly PlaneMap[] upper = new PlaneMap[order.LaterBuses.Length];
    private readonly PlaneMap[] lower = new PlaneMap[order.LaterBuses.Length];

    public void Add(int row, int column, in PlaneMap entry)
    {
        if (row != order.Slack && column != order.Slack)
        {
            At(row, column) += entry;
        }
    }

    public BusMatrix Factorised()
    {
        foreach (var (k, bus) in order.Buses.Index())
        {
            diagonal[bus] = diagonal[bus].Inverse;
            for (var a = order.Starts[k]; a < order.Starts[k + 1]; a++)
            {
                lower[a] *= diagonal[bus];
                for (var b = order.Starts[k]; b < order.Starts[k + 1]; b++)
                {
                    At(order.LaterBuses[a], order.LaterBuses[b]) += PlaneMap.Of(-1) * lower[a] * upper[b];
                }
            }
        }

        return this;
    }

    /// <summary>Replaces a right-hand side by the solution, which is 0 at the slack bus.</summary>
    public void Solve(Span<Complex> values)
    {
        var buses = order.Buses;
        var starts = order.Starts;
        var later = order.LaterBuses;
        for (var k = 0; k < buses.Length; k++)
        {
            for (var link = starts[k]; link < starts[k + 1]; link++)
            {
                values[later[link]] -= lower[link] * values[buses[k]];
            }
        }

        for (var k = buses.Length - 1; k >= 0; k--)
        {
            var rest = values[buses[k]];
            for (var link = starts[k]; link < starts[k + 1]; link++)
            {
                rest -= upper[link] * values[later[link]];
            }

            values[buses[k]] = diagonal[buses[k]] * rest;
        }

        values[order.Slack] = 0;
    }

    /// <summary>The same for the transposed matrix.</summary>
    public void SolveTransposed(Span<Complex> values)
    {
        foreach (var (k, bus) in order.Buses.Index())
        {
            values[bus] = diagonal[bus].Transposed * values[bus];
            for (var link = order.Starts[k]; link < order.Starts[k + 1]; link++)
            {
                values[order.LaterBuses[link]] -= upper[link].Transposed * values[bus];
            }
        }

        for (var k = order.Buses.Length - 1; k >= 0; k--)
        {
            for (var link = order.Starts[k]; link < order.Starts[k + 1]; link++)
            {
                values[order.Buses[k]] -= lower[link].Transposed * values[order.LaterBuses[link]];
            }
        }

        values[order.Slack] = 0;
    }

    private ref PlaneMap At(int row, int column)
    {
        if (row == column)
        {
            return ref diagonal[row];
        }

        if (order.FindLink(row, column, out var link))
        {
            return ref upper[link];
        }

        order.FindLink(column, row, out link);
        return ref lower[link];
    }
}
