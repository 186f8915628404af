using static System.Runtime.InteropServices.CollectionsMarshal;

namespace MicrogridMarket.Solving;

/// <summary>
/// Tries to settle a relaxation with few fractional binaries by fixing them one at a time, in the solver that holds its
/// basis. HiGHS's own search starts afresh, and its preparation alone costs as much as dozens of such solves.
/// </summary>
/// <param name="highs">It has just solved the relaxation.</param>
/// <param name="binaries">Their columns.</param>
/// <param name="likely">The value that each of the first binaries is given first.</param>
/// <param name="gap">The relative gap that must be proven.</param>
internal sealed class Dive(Highs highs, List<int> binaries, double[] likely, double gap)
{
    // Beyond this many solves, the problem is left to HiGHS's search.
    private const int MaxSolves = 30;

    // With more fractional binaries than this, those solves hardly ever suffice.
    private const int MaxFractional = 12;

    private const double AbsoluteGap = 1e-9;

    private Solution? best;
    private double bound = double.PositiveInfinity;
    private int solves;

    /// <summary>
    /// The best solution, with a bound within the gap of it. It is null if that took too many solves.
    /// </summary>
    public (Solution Best, double Bound)? Run(Solution relaxed)
    {
        if (binaries.Count(column => !Binary.IsWhole(relaxed.Columns[column])) > MaxFractional)
        {
            return null;
        }

        return Settle(relaxed) && best is not null ? (best, bound) : null;
    }

    /// <summary>Finds the best whole solution below a relaxed one, and says whether it finished.</summary>
    private bool Settle(Solution relaxed)
    {
        if (IsRuledOut(relaxed))
        {
            return true;
        }

        var k = MostFractional(relaxed);
        if (k < 0)
        {
            best = relaxed;
            bound = Math.Min(bound, relaxed.Objective);
            return true;
        }

        var column = AsSpan(binaries).Slice(k, 1);
        var first = k < likely.Length ? likely[k] : Math.Round(relaxed.Columns[binaries[k]]);
        var isSettled = true;
        foreach (var value in (ReadOnlySpan<double>)[first, 1 - first])
        {
            if (isSettled && !IsRuledOut(relaxed))
            {
                highs.SetBounds(column, [value], [value]);
                isSettled = ++solves <= MaxSolves && (highs.Solve() is not { } branch || Settle(branch));
            }
        }

        highs.SetBounds(column, [0], [1]);
        return isSettled;
    }

    /// <summary>Whether nothing below a relaxed solution can beat the best by more than the gap.</summary>
    private bool IsRuledOut(Solution relaxed)
    {
        var isRuledOut =
            best is not null
            && best.Objective - relaxed.Objective <= Math.Max(AbsoluteGap, gap * Math.Abs(best.Objective));
        bound = isRuledOut ? Math.Min(bound, relaxed.Objective) : bound;
        return isRuledOut;
    }

    /// <summary>The place of the binary that lies furthest from a whole number, or -1 if all are whole.</summary>
    private int MostFractional(Solution solution)
    {
        var found = -1;
        var furthest = Binary.Tolerance;
        for (var k = 0; k < binaries.Count; k++)
        {
            var value = solution.Columns[binaries[k]];
            var distance = Math.Abs(value - Math.Round(value));
            if (distance > furthest)
            {
                found = k;
                furthest = distance;
            }
        }

        return found;
    }
}
