using MathNet.Numerics.LinearAlgebra;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Games;

/// <summary>
/// Eq. (X11): the split that makes the largest excess of any coalition as small as it can be, then the next largest,
/// and so on. Each linear programme fixes the coalitions with a positive dual, which are tight in all its optima.
/// </summary>
internal sealed class Nucleolus
{
    // Values are scaled to at most 1, so a dual or a distance below this is rounding.
    private const double Rounding = 1e-7;

    private readonly int players;

    // Each coalition's value less what its members have alone, by its bits, and scaled.
    private readonly double[] gains;
    private readonly List<(Coalition Coalition, double Gets)> settled = [];

    // An orthonormal basis of the settled coalitions' vectors of members.
    private readonly List<Vector<double>> basis = [];

    private Nucleolus(int players, double[] gains)
    {
        this.players = players;
        this.gains = gains;
    }

    /// <summary>
    /// No player gets less than it has alone, unless all together are worth less than that. It is then the
    /// prenucleolus.
    /// </summary>
    /// <inheritdoc cref="Shapley.Exact"/>
    public static double[] Of(int players, double[] values)
    {
        double Alone(int player) => values[1 << player];
        double[] gains = [.. values.Select((value, bits) => value - new Coalition(bits).Members.Sum(Alone))];
        var scale = gains.Max(Math.Abs) is > 0 and var largest ? largest : 1;
        var split = new Nucleolus(players, Array.ConvertAll(gains, gain => gain / scale)).Solve();
        return [.. split.Select((gain, player) => Alone(player) + (scale * gain))];
    }

    private double[] Solve()
    {
        Settle(Coalition.OfAll(players), gains[^1]);
        double[] split = [gains[^1]];
        while (Coalition.Every(players).Where(IsOpen).ToList() is [_, ..] open)
        {
            split = LowerLargestExcess(open);
        }

        return split;
    }

    private double[] LowerLargestExcess(List<Coalition> open)
    {
        var model = new LinearModel();
        var least = gains[^1] >= 0 ? 0 : double.NegativeInfinity;
        Expression[] shares = [.. Enumerable.Range(0, players).Select(_ => model.Variable(least))];
        Expression Gets(Coalition coalition) => Expression.Sum(coalition.Members.Select(player => shares[player]));

        var excess = model.Variable(double.NegativeInfinity);
        settled.ForEach(each => model.Equal(Gets(each.Coalition), each.Gets));
        var rows = open.ConvertAll(coalition => model.AtLeast(Gets(coalition) + excess, gains[(int)coalition.Bits]));
        using var optimiser = new Optimiser(model);
        var solution = optimiser.Relax(excess) ?? throw new InvalidOperationException("The nucleolus has no solution.");
        foreach (var (coalition, row) in open.Zip(rows))
        {
            if (Math.Abs(solution.RowDuals[row]) > Rounding && IsOpen(coalition))
            {
                Settle(coalition, solution[Gets(coalition)]);
            }
        }

        return solution[shares];
    }

    /// <summary>Whether what it gets does not yet follow from what the settled coalitions get.</summary>
    private bool IsOpen(Coalition coalition) => Remainder(coalition).L2Norm() > Rounding;

    private void Settle(Coalition coalition, double gets)
    {
        settled.Add((coalition, gets));
        basis.Add(Remainder(coalition).Normalize(2));
    }

    private Vector<double> Remainder(Coalition coalition) =>
        basis.Aggregate(Vector<double>.Build.Dense(players, player => coalition.Has(player) ? 1 : 0), (rest, unit) =>
            rest - (unit * rest.DotProduct(unit))
        );
}
